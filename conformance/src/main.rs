//! The program that Google's conformance runner tests. `conformance/run.sh` builds and starts it.
//!
//! The argument is the path to test, as that script names it. With `stack` instead, it
//! checks that the suite's messages fit a small stack at the depth limit.

#[cfg(suite)]
mod suite;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    #[cfg(suite)]
    return suite::run(std::env::args().nth(1).as_deref());
    #[cfg(not(suite))]
    Err("built without the suite's schemas; use conformance/run.sh".into())
}
