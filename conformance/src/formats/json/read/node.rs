//! A JSON value that knows its path, so that an error can name the place.

use std::cell::RefCell;
use std::fmt::{self, Display};
use std::str::FromStr;

use serde_json::Value;

use crate::error::{Error, Result, fail};

/// The most characters of a wrong value that an error quotes.
const LONGEST_QUOTE: usize = 60;

/// How a value is reached from its parent.
#[derive(Clone, Copy)]
enum Step<'a> {
    Key(&'a str),
    Position(usize),
}

#[derive(Clone, Copy)]
pub(super) struct Node<'a> {
    pub(super) value: &'a Value,
    parent: Option<(&'a Node<'a>, Step<'a>)>,
}

impl Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.parent {
            None => Ok(()),
            Some((parent, Step::Key(key))) => write!(f, "{parent}.{key}"),
            Some((parent, Step::Position(position))) => write!(f, "{parent}[{position}]"),
        }
    }
}

impl<'a> Node<'a> {
    pub(super) fn root(value: &'a Value) -> Self {
        Self { value, parent: None }
    }

    pub(super) fn error(&self, cause: impl Display) -> Error {
        if self.parent.is_some() { fail!("at {self}: {cause}") } else { fail!("{cause}") }
    }

    pub(super) fn expected(&self, what: impl Display) -> Error {
        let found: String = self.value.to_string().chars().take(LONGEST_QUOTE).collect();
        self.error(format!("expected {what}, found {found}"))
    }

    pub(super) fn number<T: TryFrom<u64>>(&self) -> Result<T> {
        let most = u64::MAX >> (64 - 8 * size_of::<T>());
        self.up_to(most)?.try_into().map_err(|_| self.expected("a smaller number"))
    }

    pub(super) fn up_to(&self, most: u64) -> Result<u64> {
        match self.value.as_u64() {
            Some(number) if number <= most => Ok(number),
            _ => Err(self.expected(format!("a number from 0 to {most}"))),
        }
    }

    pub(super) fn text(&self) -> Result<&'a str> {
        self.value.as_str().ok_or_else(|| self.expected("a string"))
    }

    pub(super) fn parse<T: FromStr<Err: Display>>(&self) -> Result<T> {
        self.text()?.parse().map_err(|cause| self.error(format!("{cause}, found {}", self.value)))
    }

    pub(super) fn hex(&self) -> Result<Vec<u8>> {
        crate::stream::hex::parse(self.text()?).ok_or_else(|| self.expected("an even number of hex digits"))
    }

    /// A number, or a name that `look_up` knows.
    pub(super) fn code<T: TryFrom<u64>>(&self, look_up: impl FnOnce(&str) -> Option<T>) -> Result<T> {
        match self.value.as_str() {
            Some(name) => look_up(name).ok_or_else(|| self.expected("a number, or a name that is known here")),
            None => self.number(),
        }
    }

    /// Applies `read` to each item of a list.
    pub(super) fn each<T>(&self, mut read: impl FnMut(Node<'_>) -> Result<T>) -> Result<Vec<T>> {
        let items = self.value.as_array().ok_or_else(|| self.expected("a list"))?;
        let item = |(position, value)| read(Node { value, parent: Some((self, Step::Position(position))) });
        items.iter().enumerate().map(item).collect()
    }

    /// Applies `read` to an object, and refuses any key that it did not ask for, so that no edit is silently lost.
    pub(super) fn object<T>(&self, read: impl FnOnce(&Object<'_>) -> Result<T>) -> Result<T> {
        let keys = self.value.as_object().ok_or_else(|| self.expected("an object"))?.keys();
        let object = Object { node: self, unread: RefCell::new(keys.map(String::as_str).collect()) };
        let result = read(&object)?;
        match object.unread.into_inner().first() {
            Some(key) => Err(self.error(format!("the key {key:?} has no meaning here"))),
            None => Ok(result),
        }
    }

    /// Whether this is `{"unparsed": HEX}`, which ends a list whose last bytes could not be read.
    pub(super) fn is_unparsed(&self) -> bool {
        self.value.as_object().is_some_and(|object| object.len() == 1 && object.contains_key("unparsed"))
    }

    pub(super) fn unparsed_bytes(&self) -> Result<Vec<u8>> {
        self.object(|object| object.get("unparsed")?.hex())
    }
}

/// A JSON object that remembers which of its keys nobody has asked for.
pub(super) struct Object<'a> {
    pub(super) node: &'a Node<'a>,
    unread: RefCell<Vec<&'a str>>,
}

impl<'a> Object<'a> {
    /// Lets the object have this key, whatever its value.
    pub(super) fn ignore(&self, key: &str) {
        self.unread.borrow_mut().retain(|unread| *unread != key);
    }

    /// A null counts as absent.
    pub(super) fn optional(&self, key: &'a str) -> Option<Node<'a>> {
        self.ignore(key);
        let value = self.node.value.get(key).filter(|value| !value.is_null())?;
        Some(Node { value, parent: Some((self.node, Step::Key(key))) })
    }

    pub(super) fn get(&self, key: &'a str) -> Result<Node<'a>> {
        self.optional(key).ok_or_else(|| self.node.error(format!("the key {key:?} is missing")))
    }

    pub(super) fn number<T: TryFrom<u64>>(&self, key: &'a str) -> Result<Option<T>> {
        self.optional(key).map(|node| node.number()).transpose()
    }

    pub(super) fn parse<T: FromStr<Err: Display>>(&self, key: &'a str) -> Result<Option<T>> {
        self.optional(key).map(|node| node.parse()).transpose()
    }

    /// The bytes under a key, or none if it is absent.
    pub(super) fn hex(&self, key: &'a str) -> Result<Vec<u8>> {
        self.optional(key).map_or(Ok(Vec::new()), |node| node.hex())
    }

    /// The items under a key, or none if it is absent.
    pub(super) fn each<T>(&self, key: &'a str, read: impl FnMut(Node<'_>) -> Result<T>) -> Result<Vec<T>> {
        self.optional(key).map_or(Ok(Vec::new()), |node| node.each(read))
    }
}

/// Gives an error of the codec's builders the place that it came from.
pub(super) trait At<T> {
    fn at(self, node: &Node<'_>) -> Result<T>;
}

impl<T> At<T> for Result<T, bmp::BuildError> {
    fn at(self, node: &Node<'_>) -> Result<T> {
        self.map_err(|cause| node.error(cause))
    }
}
