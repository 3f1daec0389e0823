//! The harness of `.ci/checks/cost.sh`, which fails when cost per byte grows with size.
//!
//! Each binary of this crate hands its shapes to [`run`]. Callgrind counts the instructions inside
//! `measured` and writes one count for each call, and `run` prints one line for each call. The
//! script pairs the two by their order.

use std::hint::black_box;

/// A name, and a function that prepares about so many bytes of input and then calls [`measure`]
/// once. It should panic if the work does not end as the shape intends.
pub type Shape = (&'static str, fn(usize) -> Sample);

/// Proof that a shape has measured something.
#[derive(Debug)]
pub struct Sample {
    bytes: usize,
}

/// Counts the instructions of `work`, and of dropping its result, against `bytes` of input.
pub fn measure<T>(bytes: usize, work: impl FnOnce() -> T) -> Sample {
    let mut work = Some(work);
    measured(&mut || drop(black_box(work.take().map(|work| work()))));
    Sample { bytes }
}

/// Callgrind finds this function by its name, so it is neither generic nor inlined.
#[inline(never)]
fn measured(work: &mut dyn FnMut()) {
    black_box(work)();
    // A tail call would leave the function before the work is done.
    black_box(());
}

/// [`run_one`] for each shape.
pub fn run(size: usize, shapes: &[Shape]) {
    shapes.iter().for_each(|(name, shape)| run_one(name, size, shape));
}

/// Runs a shape at `size` and at four times that, and prints its name and its bytes. With an argument
/// on the command line, it does so only if the name contains that.
pub fn run_one(name: &str, size: usize, shape: impl Fn(usize) -> Sample) {
    if name.contains(&std::env::args().nth(1).unwrap_or_default()) {
        for size in [size, 4 * size] {
            println!("{name}\t{}", shape(size).bytes);
        }
    }
}
