//! SQLite's failures, in words that say what to do.

use std::fmt::Display;

use rusqlite::ErrorCode;

use crate::Error;

#[doc(hidden)]
impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        let advice = match error.sqlite_error_code() {
            Some(ErrorCode::DiskFull | ErrorCode::SystemIoFailure) => {
                "the disk is full or failing. Finished work is kept: make room and repeat the command"
            }
            Some(ErrorCode::ReadOnly | ErrorCode::CannotOpen | ErrorCode::PermissionDenied) => {
                "the database or its folder cannot be written to"
            }
            Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked) => {
                "another program is holding a transaction open on the database"
            }
            Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase) => {
                "the database is damaged; `treegraft check` says where"
            }
            Some(ErrorCode::OperationInterrupted) => return Error::Interrupted,
            _ => return Error::Store(error.to_string()),
        };
        Error::Store(format!("{advice} ({error})"))
    }
}

/// A stored value that cannot be read back.
pub fn damaged(cause: impl Display) -> Error {
    Error::Store(format!("a stored result is damaged ({cause}); `treegraft check` says which"))
}
