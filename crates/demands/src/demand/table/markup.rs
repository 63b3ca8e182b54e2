//! Reads XML as a plain stream of elements and text, for KML and OpenDocument.

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::TableFault;

/// One XML event. The names of elements have no namespace prefix.
pub enum Markup<'a> {
    Open(&'a str, Attributes<'a>),
    Text(&'a str),
    Close(&'a str),
}

#[derive(Clone, Copy)]
pub struct Attributes<'a>(&'a BytesStart<'a>);

impl Attributes<'_> {
    pub fn get(&self, name: &str) -> Option<String> {
        let found =
            self.0.attributes().flatten().find(|each| each.key.local_name().as_ref() == name)?;
        Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
    }
}

/// Calls `visit` for each event in `text`. An empty element gives both an `Open` and a `Close`.
pub fn walk(
    text: &str,
    mut visit: impl FnMut(Markup) -> Result<(), TableFault>,
) -> Result<(), TableFault> {
    let (mut reader, mut depth) = (Reader::from_str(text), 0);
    reader.config_mut().expand_empty_elements = true;
    let damaged = |cause: quick_xml::Error| TableFault::DamagedMarkup(Some(cause.to_string()));
    loop {
        match reader.read_event().map_err(damaged)? {
            Event::Start(element) => {
                depth += 1;
                visit(Markup::Open(element.local_name().as_ref(), Attributes(&element)))?;
            }
            Event::End(element) => {
                depth -= 1;
                visit(Markup::Close(element.local_name().as_ref()))?;
            }
            Event::Text(text) => visit(Markup::Text(&text.xml10_content()))?,
            Event::CData(text) => visit(Markup::Text(&text.xml10_content()))?,
            Event::GeneralRef(entity) => {
                let letter = entity.resolve_char_ref().ok().flatten().map(String::from);
                let named = resolve_predefined_entity(&entity.xml10_content());
                visit(Markup::Text(letter.as_deref().or(named).unwrap_or(" ")))?;
            }
            Event::Eof if depth > 0 => return Err(TableFault::DamagedMarkup(None)),
            Event::Eof => return Ok(()),
            _ => {}
        }
    }
}
