//! The vectorised inner loops.
//!
//! The instruction set is chosen at run time. The floating-point kernels do the same operations in
//! the same order on every path, so a model does not depend on the processor that trained it.

pub mod activation;
pub mod brackets;
pub mod eisner;
pub mod hmm;
pub mod lstm;
pub mod matrix;
pub mod max_plus;
pub mod span_scores;

use pulp::Arch;

#[cfg(test)]
thread_local!(static PATH: std::cell::Cell<Arch> = std::cell::Cell::new(Arch::new()));

/// The widest instruction set that this processor has.
#[inline]
pub fn arch() -> Arch {
    #[cfg(test)]
    return PATH.get();
    #[cfg(not(test))]
    Arch::new()
}

/// Runs plain loops compiled for [`arch`]. Mark the closure, and what it calls, `#[inline(always)]`.
#[inline]
pub fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    arch().dispatch(work)
}

/// Asserts that `work` gives one result on every path that this processor can run.
#[cfg(test)]
pub fn assert_paths_agree<R: PartialEq + std::fmt::Debug>(work: impl Fn() -> R) {
    let widest = work();
    let mut paths = vec![Arch::Scalar];
    #[cfg(target_arch = "x86_64")]
    paths.extend(pulp::x86::V3::try_new().map(Arch::V3));
    for path in paths {
        let before = PATH.replace(path);
        let result = work();
        PATH.set(before);
        assert_eq!(result, widest, "on {path:?}");
    }
}
