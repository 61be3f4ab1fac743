//! The `treegraft` program.

// The system's allocator took a tenth of every run. A program that uses the library picks its own.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    treegraft::cli::main()
}
