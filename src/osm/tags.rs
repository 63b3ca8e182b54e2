//! The keys and values of one map object.

#[derive(Clone, Debug, Default)]
pub struct Tags(osmpbfreader::Tags);

impl Tags {
    pub fn get(&self, key: &str) -> Option<&str> {
        self.0.get(key).map(|value| value.trim())
    }

    pub fn is(&self, key: &str, value: &str) -> bool {
        self.get(key) == Some(value)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &str)> {
        self.0.iter().map(|(key, value)| (key.as_str(), value.as_str()))
    }

    /// The value of `first:second`.
    pub fn get_joined(&self, first: &str, second: &str) -> Option<&str> {
        let is_joined = |key: &str| {
            key.strip_prefix(first).and_then(|rest| rest.strip_prefix(':')) == Some(second)
        };
        self.iter().find(|(key, _)| is_joined(key)).map(|(_, value)| value.trim())
    }

    pub fn set(&mut self, key: &str, value: &str) {
        self.0.insert(key.into(), value.into());
    }

    pub fn remove_where(&mut self, is_unwanted: impl Fn(&str) -> bool) {
        *self = self.iter().filter(|(key, _)| !is_unwanted(key)).collect();
    }

    /// From `key=value, key=value`.
    #[cfg(test)]
    pub fn parse(text: &str) -> Self {
        text.split(", ").filter_map(|tag| tag.split_once('=')).collect()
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
