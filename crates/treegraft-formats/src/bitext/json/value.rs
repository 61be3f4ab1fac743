//! A JSON value with its keys in the file's order, and the shapes in which it holds pairs.

use std::fmt;
use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};

use crate::is_number;
use crate::markup::one_line;

/// No real key is longer. Each value under a key repeats it.
const KEY_CHARS: usize = 100;

/// How far back a language is sought among the keys of its record, which keeps the search linear.
const RECENT_KEYS: usize = 100;

/// The keys of a list that names the cells of the rows beside it. The first is that of pandas.
const HEADERS: [&str; 5] = ["columns", "column_names", "header", "headers", "fields"];

/// Numbers are text here, and `null` is an empty text.
pub enum Value {
    Text(String),
    List(Vec<Value>),
    Object(Vec<(String, Value)>),
}

impl Value {
    /// Each text in it, with the path to it.
    pub fn flatten(self) -> Vec<(String, String)> {
        let mut cells = Vec::new();
        self.flatten_into(String::new(), &mut cells);
        cells
    }

    fn flatten_into(self, path: String, cells: &mut Vec<(String, String)>) {
        let children: Vec<(String, Value)> = match self {
            Self::Text(text) => return cells.push((path, one_line(&text))),
            // A list of tokens or of further translations is no column.
            Self::List(items) if !path.is_empty() && items.len() > 2 => return,
            Self::List(items) => (1..).map(|number: usize| number.to_string()).zip(items).collect(),
            Self::Object(fields) => by_language(fields),
        };
        for (key, child) in children {
            let path = if path.is_empty() { key } else { format!("{path}.{key}") };
            let cut = path.chars().count().saturating_sub(KEY_CHARS);
            child.flatten_into(path.chars().skip(cut).collect(), cells);
        }
    }

    /// The records in a file that is this one value: those in its longest list, as in
    /// `{"data": [...]}`; those of its columns, as pandas writes them; or else itself.
    pub fn into_records(self) -> Result<Vec<Value>, String> {
        let Self::Object(mut fields) = self else { return Ok(vec![self]) };
        if let Some((header, rows)) = header_and_rows(&mut fields) {
            return name_cells(header, rows);
        }
        let records = |value: &Value| match value {
            Self::List(items) if !matches!(items.first(), Some(Self::Text(_))) => items.len(),
            _ => 0,
        };
        let longest = (0..fields.len()).max_by_key(|&at| records(&fields[at].1));
        if let Some(at) = longest.filter(|&at| records(&fields[at].1) > 0)
            && let Self::List(items) = fields.swap_remove(at).1
        {
            return Ok(items);
        }
        if fields.len() < 2 || fields.iter().any(|(_, value)| matches!(value, Self::Text(_))) {
            return Ok(vec![Self::Object(fields)]);
        }
        let is_column = |value: &Value| match value {
            Self::List(items) => items.len() > fields.len(),
            Self::Object(cells) => !cells.is_empty() && cells.iter().all(|(row, _)| is_number(row)),
            Self::Text(_) => false,
        };
        // A digit marks an id such as `s17`, but `sentence1` may head a column.
        let has_ids =
            fields.iter().all(|(key, _)| key.contains(|next: char| next.is_ascii_digit()))
                && !fields.iter().all(|(_, value)| is_column(value));
        if has_ids {
            let with_id = |(id, record)| {
                Self::Object(vec![("id".into(), Self::Text(id)), (String::new(), record)])
            };
            return Ok(fields.into_iter().map(with_id).collect());
        }
        transpose(fields)
    }
}

/// Takes the two lists out of `{"columns": ["en", "es"], "data": [[...], ...]}`.
fn header_and_rows(fields: &mut [(String, Value)]) -> Option<(Vec<Value>, Vec<Value>)> {
    let mut lists: Vec<(&str, &mut Vec<Value>)> = Vec::new();
    for (key, value) in fields {
        // An index of several levels is a list of lists too.
        if let Value::List(items) = value
            && !items.is_empty()
            && key != "index"
        {
            lists.push((key, items));
        }
    }
    let at = HEADERS.iter().find_map(|name| lists.iter().position(|(key, _)| key == name))?;
    let (_, header) = lists.remove(at);
    lists.retain(|(_, items)| !matches!(items[0], Value::Text(_)));
    let (_, rows) = lists.into_iter().max_by_key(|(_, items)| items.len())?;
    matches!(rows[0], Value::List(_)).then(|| (mem::take(header), mem::take(rows)))
}

/// Makes a record of each row, with the names of `header` as its keys.
fn name_cells(header: Vec<Value>, rows: Vec<Value>) -> Result<Vec<Value>, String> {
    let mut seen = FxHashSet::default();
    let name = |(number, heading): (usize, Value)| {
        let levels = Vec::from_iter(heading.flatten().into_iter().map(|(_, text)| text));
        let name = format!("{:.KEY_CHARS$}", levels.join("."));
        // Two columns of one name must not become one.
        if seen.insert(name.clone()) { name } else { format!("{name}.{number}") }
    };
    let names: Vec<String> = (1..).zip(header).map(name).collect();
    let record = |(number, row): (usize, Value)| match row {
        Value::List(cells) if cells.len() == names.len() => {
            Ok(Value::Object(names.iter().cloned().zip(cells).collect()))
        }
        _ => Err(format!(
            "row {number} does not have one cell for each of the {} columns",
            names.len()
        )),
    };
    (1..).zip(rows).map(record).collect()
}

/// Turns `{"en": [...], "es": [...]}` or `{"en": {"0": ...}, ...}` into rows.
fn transpose(columns: Vec<(String, Value)>) -> Result<Vec<Value>, String> {
    let mut rows: Vec<Vec<(String, Value)>> = Vec::new();
    let mut places = FxHashMap::default();
    let mut list_length = None;
    for (name, column) in columns {
        let cells: Vec<(String, Value)> = match column {
            Value::List(items) if *list_length.get_or_insert(items.len()) != items.len() => {
                return Err(format!("the list \"{name:.40}\" is not as long as the one before it"));
            }
            Value::List(items) => (0..).map(|at: usize| at.to_string()).zip(items).collect(),
            Value::Object(cells) => cells,
            Value::Text(_) => continue,
        };
        for (index, cell) in cells {
            let place = *places.entry(index).or_insert(rows.len());
            rows.resize_with(rows.len().max(place + 1), Vec::new);
            rows[place].push((name.chars().take(KEY_CHARS).collect(), cell));
        }
    }
    Ok(rows.into_iter().map(Value::Object).collect())
}

/// Turns Hugging Face's `{"language": ["en", "es"], "translation": [...]}` into a key a language.
fn by_language(mut fields: Vec<(String, Value)>) -> Vec<(String, Value)> {
    let list = |name: &str| {
        fields.iter().position(|(key, value)| key == name && matches!(value, Value::List(_)))
    };
    let (Some(codes), Some(texts)) = (list("language"), list("translation")) else { return fields };
    let mut take = |at: usize| match mem::replace(&mut fields[at].1, Value::List(Vec::new())) {
        Value::List(items) => items,
        _ => Vec::new(),
    };
    let pairs: Vec<_> = take(codes).into_iter().zip(take(texts)).collect();
    for (code, text) in pairs {
        if let Value::Text(code) = code
            && !fields.iter().rev().take(RECENT_KEYS).any(|(key, _)| *key == code)
        {
            fields.push((code, text));
        }
    }
    fields
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(AnyValue)
    }
}

struct AnyValue;

impl<'de> Visitor<'de> for AnyValue {
    type Value = Value;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("a JSON value")
    }

    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(Value::Text(text.into()))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Value, E> {
        Ok(Value::Text(number.to_string()))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Value, E> {
        Ok(Value::Text(number.to_string()))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Value, E> {
        Ok(Value::Text(format!("{number:.3}")))
    }

    fn visit_bool<E>(self, _: bool) -> Result<Value, E> {
        Ok(Value::Text(String::new()))
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Text(String::new()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Value, A::Error> {
        let items = std::iter::from_fn(|| list.next_element().transpose());
        items.collect::<Result<_, _>>().map(Value::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut object: A) -> Result<Value, A::Error> {
        let fields = std::iter::from_fn(|| object.next_entry().transpose());
        fields.collect::<Result<_, _>>().map(Value::Object)
    }
}
