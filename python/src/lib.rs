//! `treegraft._native`: the library's calls with plain arguments. The classes that users see are
//! in `python/treegraft`, and `_native.pyi` there declares what is here.

mod call;
mod error;
mod flags;
mod model;
mod project;
mod scoring;
mod workbench;

use pyo3::prelude::*;

// The same as the program's, so that the two are as fast.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::call::Call;
    #[pymodule_export]
    use crate::model::{Model, Parse, train};
    #[pymodule_export]
    use crate::project::{Pair, Project};
    #[pymodule_export]
    use crate::scoring::Gold;
    #[pymodule_export]
    use crate::workbench::{Search, release, rewrite, slips};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command line, and returns its exit status.
    #[pyfunction]
    fn main(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| treegraft::cli::run(arguments))
    }

    /// Fails as a bug would, for the test that the interpreter lives on.
    #[pyfunction]
    fn panic(call: &Bound<'_, Call>, message: String) -> PyResult<()> {
        crate::call::watch(call, move |_| panic!("{message}"))
    }
}
