//! The templates for HTML and XML. Every value that goes into one is escaped.

use std::sync::LazyLock;

use minijinja::value::Serde;
use minijinja::{AutoEscape, Environment};
use roundsman_base::Time;
use roundsman_messages::{Error, Result};
use roundsman_streets::length_text;
use serde::Serialize;

const TEMPLATES: [(&str, &str); 11] = [
    ("week.html", include_str!("templates/week.html")),
    ("changes.html", include_str!("templates/changes.html")),
    ("money.html", include_str!("templates/money.html")),
    ("compare.html", include_str!("templates/compare.html")),
    ("report.html", include_str!("templates/report.html")),
    ("book.html", include_str!("templates/book.html")),
    ("book.css", include_str!("templates/book.css")),
    ("book.js", include_str!("templates/book.js")),
    ("project.qgs", include_str!("templates/project.qgs")),
    ("layer.qml", include_str!("templates/layer.qml")),
    ("styles.xml", include_str!("templates/styles.xml")),
];

static ENVIRONMENT: LazyLock<Environment> = LazyLock::new(|| {
    let mut environment = Environment::new();
    environment.set_auto_escape_callback(|_| AutoEscape::Html);
    environment.add_filter("km", |metres: f64| format!("{:.1}", metres / 1000.0));
    environment.add_filter("distance", length_text);
    environment.add_filter("duration", |seconds: f64| Time::from_seconds(seconds).text());
    environment.add_filter("amount", roundsman_messages::amount);
    environment.add_filter("money", |money: f64| format!("{money:.2}"));
    environment.set_loader(|name| {
        Ok(TEMPLATES.iter().find(|(own, _)| *own == name).map(|(_, source)| source.to_string()))
    });
    environment
});

pub fn render(name: &str, values: &impl Serialize) -> Result<String> {
    let rendered =
        ENVIRONMENT.get_template(name).and_then(|template| template.render(Serde(values)));
    rendered
        .map(|text| printable(&text) + "\n")
        .map_err(|cause| Error::internal(format!("{name} cannot be made: {cause:#}")))
}

/// Replaces with spaces the characters that XML cannot hold, and all other control characters
/// except newlines.
pub fn printable(text: &str) -> String {
    let is_unwritable =
        |letter: char| letter.is_control() || ['\u{fffe}', '\u{ffff}'].contains(&letter);
    text.replace(|letter| letter != '\n' && is_unwritable(letter), " ")
}
