//! Named queries and the user's own SQL. Either can only read, and can be stopped.

mod guard;
mod named;

use std::collections::BTreeMap;

use guard::ReadOnly;
pub use named::{Named, Parameter};
use rusqlite::types::{Value as Bound, ValueRef};
use rusqlite::{ErrorCode, Statement};
use serde_json::Value;

use super::{Db, Store, runs};
use crate::{Error, Result};

/// The rows of an answer, read from the file one at a time.
pub type Rows<'a> = &'a mut dyn Iterator<Item = Result<Vec<Value>>>;

/// A whole answer.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    /// The names of the columns.
    pub columns: Vec<String>,
    /// One value for each column, in each row.
    pub rows: Vec<Vec<Value>>,
}

impl Table {
    /// An answer that was not read from the file.
    pub fn new(columns: &[&str], rows: impl IntoIterator<Item = Vec<Value>>) -> Self {
        Self {
            columns: columns.iter().map(|&name| name.into()).collect(),
            rows: rows.into_iter().collect(),
        }
    }
}

/// One SQL statement with values for its parameters.
#[derive(Clone, Debug)]
pub struct Query<'a> {
    sql: &'a str,
    parameters: Vec<Parameter<'a>>,
    arguments: BTreeMap<String, String>,
}

impl<'a> Query<'a> {
    /// The named query `text` if it is a single word, and else `text` as SQL.
    pub fn new(text: &'a str) -> Result<Self> {
        let is_name =
            !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "-_".contains(c));
        let sql = if is_name { Named::find(text)?.sql } else { text };
        Ok(Self { sql, parameters: Parameter::declared_in(sql), arguments: BTreeMap::new() })
    }

    /// Its SQL.
    pub fn sql(&self) -> &str {
        self.sql
    }

    /// Gives the parameter `:name` a value.
    pub fn with(mut self, name: &str, value: impl ToString) -> Self {
        self.arguments.insert(name.into(), value.to_string());
        self
    }

    /// The whole answer of a query that the program itself asks, within the snapshot `db`.
    pub fn table(&self, db: &Db) -> Result<Table> {
        self.run(db, |columns, rows| Ok(Table { columns, rows: rows.collect::<Result<_>>()? }))
    }

    /// Runs what a user asks, on a connection that is restricted to reading, and hands the column
    /// names and the rows to `read`. Once it `must_stop`, the next row is [`Error::Interrupted`].
    pub fn stream<T>(
        &self,
        store: &Store,
        must_stop: impl Fn() -> bool + Send + 'static,
        read: impl FnOnce(Vec<String>, Rows<'_>) -> Result<T>,
    ) -> Result<T> {
        self.run(&ReadOnly::new(store.read()?, must_stop)?.db, read)
    }

    fn run<T>(&self, db: &Db, read: impl FnOnce(Vec<String>, Rows<'_>) -> Result<T>) -> Result<T> {
        let mut statement = db.prepare(self.sql).map_err(explain)?;
        if !statement.readonly() {
            return Err(refusal());
        }
        let columns: Vec<String> = statement.column_names().map(String::from).collect();
        self.bind(db, &mut statement)?;
        let width = columns.len();
        let rows = statement
            .raw_query()
            .mapped(|row| (0..width).map(|at| row.get_ref(at).map(to_json)).collect());
        read(columns, &mut rows.map(|row| row.map_err(explain)))
    }

    fn bind(&self, db: &Db, statement: &mut Statement<'_>) -> Result<()> {
        let name =
            |index| statement.parameter_name(index).map_or("?", |name| &name[1..]).to_owned();
        let names: Vec<String> = (1..=statement.parameter_count()).map(name).collect();
        // `--run` is welcome with any query, as with any command.
        if let Some(stray) =
            self.arguments.keys().find(|name| *name != "run" && !names.contains(name))
        {
            let known = if names.is_empty() { "none".into() } else { names.join(", ") };
            return Err(Error::Usage(format!(
                "the query has no parameter `{stray}`; it has {known}"
            )));
        }
        for (index, name) in names.iter().enumerate() {
            statement.raw_bind_parameter(index + 1, self.value(db, name)?)?;
        }
        Ok(())
    }

    fn value(&self, db: &Db, name: &str) -> Result<Bound> {
        let given = |name: &str| self.arguments.get(name).map(String::as_str);
        let default =
            self.parameters.iter().find(|known| known.name == name).map(|known| known.default);
        match (name, given(name)) {
            ("other", None) => Ok(runs::rival(db, &runs::chosen(db, given("run"))?)?.name.into()),
            // A query that tests for this has an answer before the first run.
            ("run", None) if self.sql.contains(":run IS NULL") && runs::all(db)?.is_empty() => {
                Ok(Bound::Null)
            }
            ("run" | "other", named) => Ok(runs::chosen(db, named)?.name.into()),
            (_, text) => {
                let missing = || Error::Usage(format!("the query needs a value: {name}=VALUE"));
                let value = typed(text.or(default).ok_or_else(missing)?);
                let is_whole = |value: &Bound| matches!(value, Bound::Integer(_));
                if default.is_some_and(|default| is_whole(&typed(default))) && !is_whole(&value) {
                    return Err(Error::Usage(format!("`{name}` must be a whole number")));
                }
                Ok(value)
            }
        }
    }
}

/// A number if it is written as one, so that `007` stays a word.
fn typed(text: &str) -> Bound {
    match (text.parse::<i64>(), text.parse::<f64>()) {
        (Ok(whole), _) if whole.to_string() == text => whole.into(),
        (Err(_), Ok(real)) if real.is_finite() && text.contains('.') => real.into(),
        _ => text.to_owned().into(),
    }
}

fn to_json(value: ValueRef<'_>) -> Value {
    match value {
        ValueRef::Null => Value::Null,
        ValueRef::Integer(whole) => whole.into(),
        ValueRef::Real(real) if real.is_finite() => real.into(),
        ValueRef::Real(infinite) => infinite.to_string().into(),
        ValueRef::Text(text) => String::from_utf8_lossy(text).into(),
        ValueRef::Blob(bytes) => format!("<{} bytes>", bytes.len()).into(),
    }
}

fn explain(error: rusqlite::Error) -> Error {
    match error {
        rusqlite::Error::MultipleStatement => Error::Failed("give one statement at a time".into()),
        _ if error.to_string().contains("because it is a view") => refusal(),
        rusqlite::Error::SqlInputError { msg, .. } => Error::Failed(msg),
        _ if error.sqlite_error_code() == Some(ErrorCode::AuthorizationForStatementDenied) => {
            refusal()
        }
        _ => error.into(),
    }
}

fn refusal() -> Error {
    Error::Failed(
        "a query can only read: it cannot write, attach, set a pragma or create a file".into(),
    )
}
