//! Starting a command line in the system's shell, and stopping it with all that it started.

use std::process::{Child, Command, Stdio};

/// The shell, ready to run `line`.
#[cfg(not(windows))]
pub fn command(line: &str) -> Command {
    use std::os::unix::process::CommandExt;
    let mut shell = Command::new("sh");
    // A group of its own, so that a whole pipeline can be stopped.
    shell.args(["-c", line]).process_group(0);
    shell
}

/// The shell, ready to run `line`.
#[cfg(windows)]
pub fn command(line: &str) -> Command {
    use std::os::windows::process::CommandExt;
    let mut shell = Command::new("cmd");
    // `arg` would write inner quotes as \", which cmd does not read. With /S it takes off the
    // outer two and leaves the rest as typed.
    shell.args(["/D", "/S", "/C"]).raw_arg(format!("\"{line}\""));
    shell
}

/// Stops a command and all that it started, as far as they still run.
pub fn kill(child: &mut Child) {
    let id = child.id();
    // Windows finds the children through their parent, so that must not go first.
    let line = if cfg!(windows) {
        format!("taskkill /T /F /PID {id}")
    } else {
        format!("kill -s KILL -- -{id}")
    };
    let _ =
        command(&line).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).status();
    let _ = child.kill();
    let _ = child.wait();
}
