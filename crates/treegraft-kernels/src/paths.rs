//! Chooses the instruction set that kernels run on.

use std::cell::Cell;
use std::fmt::Debug;

use pulp::{Arch, WithSimd};

#[derive(Clone, Copy, Debug)]
enum Path {
    Real(Arch),
    /// Vectors as wide as AVX-512's, in plain code. It runs that path's tiles on any processor.
    #[cfg(test)]
    EmulatedWide,
}

// Set only by `assert_paths_agree`. The tests of other crates call that, so it is always built.
thread_local!(static FORCED: Cell<Option<Path>> = const { Cell::new(None) });

/// Runs a kernel with the widest instruction set that this processor has.
#[inline]
pub fn dispatch<K: WithSimd>(kernel: K) -> K::Output {
    match FORCED.get().unwrap_or_else(|| Path::Real(Arch::new())) {
        Path::Real(arch) => arch.dispatch(kernel),
        #[cfg(test)]
        Path::EmulatedWide => pulp::Simd::vectorize(pulp::Scalar512b, kernel),
    }
}

/// The same for plain loops. Mark the closure, and what it calls, `#[inline(always)]`.
#[inline]
pub fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    dispatch(work)
}

/// Asserts that `work` gives one result on every path that this processor can run.
pub fn assert_paths_agree<R: PartialEq + Debug>(work: impl Fn() -> R) {
    let widest = work();
    let paths = [
        Some(Path::Real(Arch::Scalar)),
        #[cfg(target_arch = "x86_64")]
        pulp::x86::V3::try_new().map(|avx2| Path::Real(Arch::V3(avx2))),
        #[cfg(test)]
        Some(Path::EmulatedWide),
    ];
    for path in paths.into_iter().flatten() {
        let before = FORCED.replace(Some(path));
        let result = work();
        FORCED.set(before);
        assert_eq!(result, widest, "on {path:?}");
    }
}
