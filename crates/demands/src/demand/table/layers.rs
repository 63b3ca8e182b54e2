//! Chooses among the layers of a GeoPackage, a KML file or a zip archive.

use roundsman_messages::{Listener, Result, SilentListener, bare};

use super::{Format, Source, Table, TableFault, TableNotice, TableRequest};

/// A function that reads the layer with a given index in the list of names.
pub type ReadLayer<'a> = &'a dyn Fn(usize, &dyn Listener) -> Result<Table>;

/// Returns the indices of the layers that the `layer` setting names, or of all if it names none of
/// them. The main file is refused if it has none of the named layers.
pub fn named_or_all(source: Source, names: &[String], format: &Format) -> Result<Vec<usize>> {
    let is_named = |&position: &usize| {
        let (name, stem) = (&names[position], std::path::Path::new(&names[position]).file_stem());
        let spellings = [bare(name), bare(&stem.unwrap_or_default().to_string_lossy())];
        format.layers.iter().any(|wanted| spellings.contains(&bare(wanted)))
    };
    let named: Vec<usize> = (0..names.len()).filter(is_named).collect();
    match named.is_empty() {
        false => Ok(named),
        true if format.is_main_file && !format.layers.is_empty() => {
            Err(source.refuse(TableFault::NoSuchLayer { layers: names.to_vec() }))
        }
        true => Ok((0..names.len()).collect()),
    }
}

impl TableRequest<'_> {
    /// Reads the one layer that is named or that suits the request. If several could be meant,
    /// fails rather than guess.
    pub fn choose_layer(self, source: Source, names: &[String], read: ReadLayer) -> Result<Table> {
        let Self { format, suits, listener, .. } = self;
        let mut candidates = named_or_all(source, names, format)?;
        if candidates.len() > 1 {
            let silence = SilentListener(listener.cancel().clone());
            // A layer that cannot be read stays a candidate, since it may be the one that is meant.
            let may_suit =
                |&position: &usize| read(position, &silence).map_or(true, |table| suits(&table));
            let suitable: Vec<usize> = candidates.iter().copied().filter(may_suit).collect();
            candidates = if suitable.is_empty() { candidates } else { suitable };
        }
        match candidates[..] {
            [] => Err(source.refuse(TableFault::NoLayer)),
            [only] => {
                if names.len() > 1 {
                    listener.note(&TableNotice::LayersRead {
                        read: vec![names[only].clone()],
                        layers: names.to_vec(),
                    });
                }
                read(only, listener)
            }
            _ => Err(source.refuse(TableFault::SeveralLayers { layers: names.to_vec() })),
        }
    }
}
