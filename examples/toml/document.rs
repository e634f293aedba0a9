//! The tables of a document, and TOML's rules for what may be added to which.
//!
//! `a.b.c…` nests tables with no brackets, so the parser's nesting limit does not bound them. They lie side
//! by side in one list and refer to each other by index: nothing recurses when they drop, and a line finds
//! the table of its header at once.

use super::datetime::Datetime;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::mem;

#[derive(Debug)]
pub enum Value<'a> {
    String(Cow<'a, str>),
    Integer(i64),
    Float(f64),
    Boolean(bool),
    Datetime(Datetime),
    Array(Vec<Value<'a>>),
    Table(TableId),
}

#[derive(Clone, Copy, Debug)]
pub struct TableId(usize);

/// A dotted key: the tables that it leads through, and its last part.
pub struct Key<'a> {
    path: Vec<Cow<'a, str>>,
    name: Cow<'a, str>,
}

impl<'a> Key<'a> {
    pub fn new(mut name: Cow<'a, str>, mut path: Vec<Cow<'a, str>>) -> Self {
        // Each part moves one place on, and the last falls out.
        path.iter_mut().for_each(|part| mem::swap(part, &mut name));
        Self { path, name }
    }
}

/// What made a table. That decides what may add to it.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Origin {
    /// It lies on the way to a header, as `a` in `[a.b]`, and is not yet defined itself.
    Implied,
    Header,
    ArrayHeader,
    DottedKey,
    Inline,
}

#[derive(Debug)]
struct Table<'a> {
    origin: Origin,
    entries: BTreeMap<Cow<'a, str>, Value<'a>>,
}

#[derive(Debug)]
pub struct Document<'a> {
    tables: Vec<Table<'a>>,
    /// The table of the last header.
    current: TableId,
}

impl Default for Document<'_> {
    fn default() -> Self {
        Self { tables: vec![Table { origin: Origin::Header, entries: BTreeMap::new() }], current: Self::ROOT }
    }
}

impl<'a> Document<'a> {
    pub const ROOT: TableId = TableId(0);

    pub fn entries(&self, table: TableId) -> &BTreeMap<Cow<'a, str>, Value<'a>> {
        &self.tables[table.0].entries
    }

    /// `key = value`
    pub fn assign(&mut self, key: Key<'a>, value: Value<'a>) -> Result<(), String> {
        self.insert(self.current, key, value)
    }

    /// `{ key = value, … }`
    pub fn inline_table(&mut self, pairs: Vec<(Key<'a>, Value<'a>)>) -> Result<Value<'a>, String> {
        let table = self.add_table(Origin::Inline);
        pairs.into_iter().try_for_each(|(key, value)| self.insert(table, key, value))?;
        Ok(Value::Table(table))
    }

    /// `[key]`
    pub fn open_table(&mut self, Key { path, name }: Key<'a>) -> Result<(), String> {
        let opened = self.walk(Self::ROOT, path, Origin::Implied);
        let opened = opened.and_then(|parent| self.enter(parent, name, Origin::Header));
        self.current = opened.inspect_err(|_| self.open_stray_table())?;
        Ok(())
    }

    /// `[[key]]`
    pub fn open_array_table(&mut self, Key { path, name }: Key<'a>) -> Result<(), String> {
        self.current = self.add_table(Origin::ArrayHeader);
        let (parent, element) = (self.walk(Self::ROOT, path, Origin::Implied)?, Value::Table(self.current));
        if let Some(value) =
            self.entries(parent).get(&name).filter(|value| self.last_of_array(value).is_none())
        {
            return Err(self.taken(&name, value));
        }
        if let Value::Array(array) =
            self.tables[parent.0].entries.entry(name).or_insert(Value::Array(Vec::new()))
        {
            array.push(element);
        }
        Ok(())
    }

    /// The lines under a broken header go to a table of their own, lest they clash with those before it.
    pub fn open_stray_table(&mut self) {
        self.current = self.add_table(Origin::Header);
    }

    fn insert(
        &mut self,
        table: TableId,
        Key { path, name }: Key<'a>,
        value: Value<'a>,
    ) -> Result<(), String> {
        let table = self.walk(table, path, Origin::DottedKey)?;
        match self.tables[table.0].entries.entry(name) {
            Entry::Vacant(entry) => _ = entry.insert(value),
            Entry::Occupied(entry) => return Err(format!("`{:.60}` is already defined", entry.key())),
        }
        Ok(())
    }

    fn walk(&mut self, start: TableId, path: Vec<Cow<'a, str>>, purpose: Origin) -> Result<TableId, String> {
        path.into_iter().try_fold(start, |table, name| self.enter(table, name, purpose))
    }

    /// The table called `name` in `parent`, which is made if need be. `purpose` is the origin of a new one.
    fn enter(&mut self, parent: TableId, name: Cow<'a, str>, purpose: Origin) -> Result<TableId, String> {
        let Some(value) = self.entries(parent).get(&name) else {
            let table = self.add_table(purpose);
            self.tables[parent.0].entries.insert(name, Value::Table(table));
            return Ok(table);
        };
        let &Value::Table(table) = value else {
            let last = self.last_of_array(value).filter(|_| purpose == Origin::Implied);
            return last.ok_or_else(|| self.taken(&name, value));
        };
        match (self.tables[table.0].origin, purpose) {
            (Origin::Implied, _) => self.tables[table.0].origin = purpose,
            (Origin::Header | Origin::DottedKey, Origin::Implied)
            | (Origin::DottedKey, Origin::DottedKey) => {}
            _ => return Err(self.taken(&name, value)),
        }
        Ok(table)
    }

    fn add_table(&mut self, origin: Origin) -> TableId {
        self.tables.push(Table { origin, entries: BTreeMap::new() });
        TableId(self.tables.len() - 1)
    }

    /// The last table of an array that `[[…]]` headers have made.
    fn last_of_array(&self, value: &Value) -> Option<TableId> {
        let Value::Array(array) = value else { return None };
        let &Value::Table(table) = array.last()? else { return None };
        (self.tables[table.0].origin == Origin::ArrayHeader).then_some(table)
    }

    fn taken(&self, name: &str, value: &Value) -> String {
        let what = match value {
            Value::Table(table) => match self.tables[table.0].origin {
                Origin::Inline => "an inline table, which cannot be extended",
                Origin::DottedKey => "a table, by a dotted key",
                _ => "a table, by a header",
            },
            Value::Array(_) if self.last_of_array(value).is_some() => "an array of tables",
            Value::Array(_) => "an array, which cannot be extended",
            _ => "a value that is no table",
        };
        format!("`{name:.60}` is already defined as {what}")
    }
}
