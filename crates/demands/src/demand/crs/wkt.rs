//! Parses a coordinate system in well-known text (WKT), in Esri's dialect or GDAL's.

/// The deepest nesting of brackets that is accepted. Real definitions stay well below it.
const MOST_DEPTH: usize = 12;

/// Each projection's name in PROJ, and its names in WKT, separated by spaces.
const PROJECTIONS: [(&str, &str); 14] = [
    ("tmerc", "transverse_mercator gauss_kruger"),
    ("tmerc +axis=wsu", "transverse_mercator_south_orientated"),
    ("lcc", "lambert_conformal_conic lambert_conformal_conic_1sp lambert_conformal_conic_2sp"),
    ("aea", "albers albers_conic_equal_area"),
    ("laea", "lambert_azimuthal_equal_area"),
    ("sterea", "double_stereographic oblique_stereographic"),
    ("stere", "stereographic"),
    ("cass", "cassini cassini_soldner"),
    ("poly", "polyconic"),
    ("merc", "mercator mercator_1sp mercator_2sp"),
    ("krovak", "krovak"),
    ("aeqd", "azimuthal_equidistant"),
    ("omerc", "hotine_oblique_mercator_azimuth_center rectified_skew_orthomorphic_center"),
    (
        "omerc +no_uoff",
        "hotine_oblique_mercator hotine_oblique_mercator_azimuth_natural_origin rectified_skew_orthomorphic_natural_origin",
    ),
];

/// One element of the text, of the form `KEYWORD["text", 1.5, CHILD[…]]`.
#[derive(Default)]
pub struct WktNode {
    keyword: String,
    values: Vec<String>,
    children: Vec<WktNode>,
}

impl WktNode {
    /// Parses a definition, and returns its root. For a compound system, returns the horizontal
    /// part.
    pub fn parse(text: &str) -> Option<Self> {
        let (mut open, mut word, mut is_quoted) = (Vec::<WktNode>::new(), String::new(), false);
        for letter in text.chars() {
            match letter {
                '"' => is_quoted = !is_quoted,
                _ if is_quoted => word.push(letter),
                '[' | '(' if open.len() < MOST_DEPTH => open.push(WktNode {
                    keyword: std::mem::take(&mut word).to_uppercase(),
                    ..WktNode::default()
                }),
                '[' | '(' => return None,
                ',' | ']' | ')' => {
                    open.last_mut()?
                        .values
                        .extend(Some(std::mem::take(&mut word)).filter(|word| !word.is_empty()));
                    if letter != ',' {
                        let closed = open.pop()?;
                        let Some(parent) = open.last_mut() else { return closed.into_horizontal() };
                        parent.children.push(closed);
                    }
                }
                _ if letter.is_whitespace() => {}
                _ => word.push(letter),
            }
        }
        None
    }

    fn into_horizontal(self) -> Option<Self> {
        if self.keyword.starts_with("COMP") { self.children.into_iter().next() } else { Some(self) }
    }

    pub fn name(&self) -> &str {
        self.values.first().map_or("", String::as_str)
    }

    pub fn epsg_code(&self) -> Option<u32> {
        let authority =
            self.child("AUTHORITY").or(self.child("ID")).filter(|node| node.name() == "EPSG")?;
        authority.values.get(1)?.parse().ok()
    }

    pub fn datum(&self) -> Option<&Self> {
        self.geographic()?.child("DATUM")
    }

    pub fn meridian_name(&self) -> Option<&str> {
        Some(self.geographic()?.child("PRIMEM")?.name())
    }

    /// For a `DATUM` node, returns the shift to WGS 84 that it states, as a PROJ parameter.
    pub fn shift(&self) -> Option<String> {
        Some(format!("+towgs84={}", self.child("TOWGS84")?.values.join(",")))
    }

    /// Returns the projection, the ellipsoid and the prime meridian as a PROJ string, or `None` if
    /// the projection is unknown.
    pub fn proj_string(&self) -> Option<String> {
        let (geographic, ellipsoid) = (self.geographic()?, self.datum()?.child("SPHEROID")?);
        let (radius, inverse_flattening) = (ellipsoid.number(1)?, ellipsoid.number(2)?);
        let shape = if inverse_flattening == 0.0 {
            format!("+b={radius}")
        } else {
            format!("+rf={inverse_flattening}")
        };
        // Both dialects give the meridian in degrees, whatever the unit of the other angles.
        let meridian = geographic.child("PRIMEM").and_then(|node| node.number(1)).unwrap_or(0.0);
        let degrees_per_unit = geographic.child("UNIT")?.number(1)?.to_degrees();
        let projection = match self.keyword.as_str() {
            "PROJCS" => self.projection(degrees_per_unit)?,
            _ if (degrees_per_unit - 1.0).abs() < 1e-6 => "longlat".into(),
            _ => return None,
        };
        Some(format!("+proj={projection} +a={radius} {shape} +pm={meridian}"))
    }

    fn projection(&self, degrees_per_unit: f64) -> Option<String> {
        let name = self.child("PROJECTION")?.name().to_lowercase();
        let &(mut method, _) =
            PROJECTIONS.iter().find(|(_, names)| names.split(' ').any(|each| each == name))?;
        let angle =
            |names: &str| Some((self.parameter(names)? * degrees_per_unit * 1e10).round() / 1e10);
        let lat_0 = angle("latitude_of_origin latitude_of_center").unwrap_or(0.0);
        let lon_0 =
            angle("central_meridian longitude_of_center longitude_of_origin").unwrap_or(0.0);
        let (parallel, azimuth) = (angle("standard_parallel_1"), angle("azimuth").unwrap_or(0.0));
        let scale = self.parameter("scale_factor").unwrap_or(1.0);
        let is_turned = self.parameter("xy_plane_rotation").is_some_and(|angle| angle != 0.0)
            || self.first_axis() == Some("EAST");
        let particulars = match method {
            "lcc" | "aea" => {
                let lat_1 = parallel.unwrap_or(lat_0);
                format!("+lat_1={lat_1} +lat_2={}", angle("standard_parallel_2").unwrap_or(lat_1))
            }
            "merc" => parallel.map(|parallel| format!("+lat_ts={parallel}")).unwrap_or_default(),
            // Esri marks a south-oriented system by a negative scale factor.
            "tmerc" if scale < 0.0 => "+axis=wsu".into(),
            "krovak" if !is_turned => "+axis=swu".into(),
            "omerc" if azimuth == 90.0 => {
                method = "somerc";
                String::new()
            }
            "omerc" | "omerc +no_uoff" => {
                let gamma = angle("rectified_grid_angle xy_plane_rotation").unwrap_or(azimuth);
                format!("+lonc={lon_0} +alpha={azimuth} +gamma={gamma}")
            }
            _ => String::new(),
        };
        let metres_per_unit = self.child("UNIT")?.number(1)?;
        let [x_0, y_0] = ["false_easting", "false_northing"]
            .map(|name| self.parameter(name).unwrap_or(0.0) * metres_per_unit);
        let scale = scale.abs();
        Some(format!(
            "{method} {particulars} +lat_0={lat_0} +lon_0={lon_0} +k={scale} +x_0={x_0} +y_0={y_0} +to_meter={metres_per_unit}"
        ))
    }

    /// The value of the first `PARAMETER` that has one of `names`, which are separated by spaces.
    fn parameter(&self, names: &str) -> Option<f64> {
        let is_meant = |node: &&WktNode| {
            node.keyword == "PARAMETER"
                && names.split(' ').any(|name| node.name().eq_ignore_ascii_case(name))
        };
        self.children.iter().find(is_meant)?.number(1)
    }

    fn first_axis(&self) -> Option<&str> {
        Some(self.child("AXIS")?.values.get(1)?)
    }

    fn geographic(&self) -> Option<&Self> {
        if self.keyword == "GEOGCS" { Some(self) } else { self.child("GEOGCS") }
    }

    fn child(&self, keyword: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.keyword == keyword)
    }

    fn number(&self, position: usize) -> Option<f64> {
        self.values.get(position)?.parse().ok().filter(|value: &f64| value.is_finite())
    }
}
