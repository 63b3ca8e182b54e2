//! The keys and values of one map object.

use std::fmt;

#[derive(Clone, Debug, Default)]
pub struct Tags(osmpbfreader::Tags);

impl Tags {
    /// Returns the value of `key`, without surrounding whitespace.
    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.get(key).map(|value| value.trim())
    }

    pub fn is(&self, key: &str, value: &str) -> bool {
        self.get(key) == Some(value)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(key, value)| (key.as_str(), value.as_str()))
    }

    /// Returns `key` with its value. The value is empty if the key is absent.
    pub fn tag(&self, key: &str) -> Tag {
        Tag::new(key, self.get(key).unwrap_or_default())
    }

    pub fn set(&mut self, key: &str, value: &str) {
        self.0.insert(key.into(), value.into());
    }

    pub fn remove_where(&mut self, is_unwanted: impl Fn(&str) -> bool) {
        *self = self.iter().filter(|(key, _)| !is_unwanted(key)).collect();
    }

    /// Reads `key=value, key=value`. Tests write their tags this way.
    pub fn parse(text: &str) -> Self {
        text.split(", ").filter_map(|tag| tag.split_once('=')).collect()
    }
}

/// One key and its value. It displays as `key=value`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Tag {
    pub key: String,
    pub value: String,
}

impl Tag {
    pub fn new(key: &str, value: &str) -> Self {
        Self { key: key.into(), value: value.into() }
    }
}

impl fmt::Display for Tag {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}={}", self.key, self.value)
    }
}

impl From<osmpbfreader::Tags> for Tags {
    fn from(tags: osmpbfreader::Tags) -> Self {
        Self(tags)
    }
}

impl<'a> FromIterator<(&'a str, &'a str)> for Tags {
    fn from_iter<T: IntoIterator<Item = (&'a str, &'a str)>>(pairs: T) -> Self {
        Self(pairs.into_iter().map(|(key, value)| (key.into(), value.into())).collect())
    }
}
