//! A test map drawn in ASCII. Each letter is a node; a column is 25 m wide and a line is 50 m high.

use std::collections::BTreeMap;
use std::fmt::Write;

const METRES_PER_DEGREE: f64 = 111_195.08;

#[derive(Clone, Debug)]
pub struct Town {
    /// The position of each node, in metres east and north of the top left corner.
    nodes: BTreeMap<char, [f64; 2]>,
    node_tags: BTreeMap<char, String>,
    /// The node letters and the tags of each way. The ways' ids count from 1.
    pub ways: Vec<(String, String)>,
    relations: String,
    corner: [f64; 2],
}

impl Town {
    pub fn new(drawing: &str) -> Self {
        let mut nodes = BTreeMap::new();
        for (row, line) in drawing.lines().enumerate() {
            let letters = line.chars().enumerate().filter(|(_, letter)| letter.is_alphabetic());
            nodes.extend(
                letters
                    .map(|(column, letter)| (letter, [25.0 * column as f64, -50.0 * row as f64])),
            );
        }
        Self {
            nodes,
            node_tags: BTreeMap::new(),
            ways: Vec::new(),
            relations: String::new(),
            corner: [9.0, 45.0],
        }
    }

    /// Makes a town of nine junctions, 100 m apart. The streets run east, and the avenues south.
    pub fn grid() -> Self {
        let drawing = "A---B---C\n|   |   |\nD---E---F\n|   |   |\nG---H---I";
        let streets = [("ABC", "First Street"), ("DEF", "Second Street"), ("GHI", "Töölö Street")];
        let avenues = [("ADG", "Oak Avenue"), ("BEH", "Chelsea Avenue"), ("CFI", "Pine Avenue")];
        streets.iter().chain(&avenues).fold(Self::new(drawing), |town, (nodes, name)| {
            town.way(nodes, &format!("name={name}"))
        })
    }

    /// Makes a town of seven streets by seven, 100 m apart, with A in the north-west. Each block is
    /// a way of its own.
    pub fn large_grid() -> Self {
        let letters: Vec<char> = ('A'..='Z').chain('a'..='w').collect();
        let line =
            |row: &[char]| row.iter().map(|letter| format!("{letter}   ")).collect::<String>();
        let mut town = Self::new(&letters.chunks(7).map(line).collect::<Vec<_>>().join("\n\n"));
        for (line, block) in (0..7).flat_map(|line| (0..6).map(move |block| (line, block))) {
            let ends =
                |first: usize, step: usize| format!("{}{}", letters[first], letters[first + step]);
            town = town.way(&ends(7 * line + block, 1), &format!("name=Street {line}"));
            town = town.way(&ends(7 * block + line, 7), &format!("name=Avenue {line}"));
        }
        town
    }

    /// Makes a town with a short route ABC and a long route ADC to the dead end CE. `short_tags`
    /// are the tags of BC, which is way 4.
    pub fn two_ways_round(short_tags: &str) -> Self {
        let drawing = "A---B---C---E\n|       |\n|       |\nD-------+";
        Self::new(drawing).streets("CE ADC AB").way("BC", short_tags)
    }

    /// Adds a way, which is a residential street unless the tags say otherwise. Tags are written
    /// `k=v, k=v`.
    pub fn way(mut self, nodes: &str, tags: &str) -> Self {
        let class = if tags.contains("highway=") { "" } else { "highway=residential, " };
        self.ways.push((nodes.into(), format!("{class}{tags}")));
        self
    }

    /// Adds a way that is not a road, such as the outline of a yard.
    pub fn outline(mut self, nodes: &str, tags: &str) -> Self {
        self.ways.push((nodes.into(), tags.into()));
        self
    }

    /// Adds one unnamed residential street for each word of node letters.
    pub fn streets(self, ways: &str) -> Self {
        ways.split(' ').fold(self, |town, nodes| town.way(nodes, ""))
    }

    pub fn node(mut self, letter: char, tags: &str) -> Self {
        self.node_tags.insert(letter, tags.into());
        self
    }

    /// Adds a turn restriction. `members` lists the from way, the via node or ways, and the to way,
    /// as in "AB B BC".
    pub fn restriction(mut self, tags: &str, members: &str) -> Self {
        let members: Vec<&str> = members.split(' ').collect();
        let mut xml = format!("<relation id='{}'>", self.relations.lines().count() + 1);
        for (index, member) in members.iter().enumerate() {
            let role = if index == 0 {
                "from"
            } else if index + 1 == members.len() {
                "to"
            } else {
                "via"
            };
            let way = self.ways.iter().position(|(nodes, _)| nodes == member);
            let (kind, id) = way
                .map_or(("node", u32::from(member.as_bytes()[0])), |way| ("way", way as u32 + 1));
            write!(xml, "<member type='{kind}' ref='{id}' role='{role}'/>").unwrap();
        }
        writeln!(
            self.relations,
            "{xml}{}</relation>",
            tag_xml(&format!("type=restriction, {tags}"))
        )
        .unwrap();
        self
    }

    pub fn placed_at(self, lon: f64, lat: f64) -> Self {
        Self { corner: [lon, lat], ..self }
    }

    /// Returns the longitude and latitude of a point some metres east and north of a node.
    pub fn near(&self, letter: char, east: f64, north: f64) -> [f64; 2] {
        let ([x, y], [lon, lat]) = (self.nodes[&letter], self.corner);
        let lon = lon + (x + east) / METRES_PER_DEGREE / lat.to_radians().cos();
        [(lon + 180.0).rem_euclid(360.0) - 180.0, lat + (y + north) / METRES_PER_DEGREE]
            .map(|degrees| (degrees * 1e7).round() / 1e7)
    }

    /// Returns the position of a node as "LON,LAT".
    pub fn at(&self, letter: char) -> String {
        self.beside(letter, 0.0, 0.0)
    }

    pub fn beside(&self, letter: char, east: f64, north: f64) -> String {
        self.near(letter, east, north).map(|degrees| degrees.to_string()).join(",")
    }

    /// Returns a quoted WKT line through these nodes, moved some metres east and north.
    pub fn line(&self, letters: &str, east: f64, north: f64) -> String {
        let points: Vec<String> = letters
            .chars()
            .map(|letter| self.beside(letter, east, north).replace(',', " "))
            .collect();
        format!("\"LINESTRING ({})\"", points.join(", "))
    }

    pub fn letter_at(&self, position: [f64; 2]) -> Option<char> {
        self.nodes.keys().copied().find(|&letter| self.near(letter, 0.0, 0.0) == position)
    }

    pub fn letters(&self) -> impl Iterator<Item = char> {
        self.nodes.keys().copied()
    }

    /// Returns the town as OSM XML. The nodes come last, as they may in a hand-edited file.
    pub fn xml(&self) -> String {
        let mut xml = format!("<?xml version='1.0'?>\n<osm version='0.6'>\n{}", self.relations);
        for (id, (nodes, tags)) in (1..).zip(&self.ways) {
            let references: Vec<String> =
                nodes.chars().map(|letter| format!("<nd ref='{}'/>", u32::from(letter))).collect();
            writeln!(xml, "<way id='{id}'>{}{}</way>", references.concat(), tag_xml(tags)).unwrap();
        }
        for letter in self.letters() {
            let ([lon, lat], tags) = (
                self.near(letter, 0.0, 0.0),
                self.node_tags.get(&letter).map_or("", String::as_str),
            );
            writeln!(
                xml,
                "<node id='{}' lon='{lon}' lat='{lat}'>{}</node>",
                u32::from(letter),
                tag_xml(tags)
            )
            .unwrap();
        }
        xml + "</osm>\n"
    }
}

fn tag_xml(tags: &str) -> String {
    let tag = |(key, value): (&str, &str)| {
        format!("<tag k='{key}' v='{}'/>", quick_xml::escape::escape(value))
    };
    tags.split(", ").filter_map(|pair| pair.split_once('=')).map(tag).collect()
}
