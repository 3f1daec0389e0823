//! Checks on data that is not in the repository. Each is compiled only when its variable names the
//! folder: `RS_HPP_CORPUS` and `RS_HPP_EDGE_CASES`.

#[cfg(corpus)]
mod corpus;
#[cfg(corpus)]
#[path = "../all/counting.rs"]
mod counting;
#[cfg(edge_cases)]
mod edge_cases;
