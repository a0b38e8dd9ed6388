//! OpenEXR. The `image` crate takes only files with R, G and B, and so no grey picture and no depth map.

use std::io::Cursor;

use exr::meta::MetaData;
use exr::meta::attribute::ChannelList;
use exr::meta::header::Header;
use exr::prelude::{Error, ReadChannels, ReadLayers};
use image::{DynamicImage, Rgba, Rgba32FImage};

use super::{Encoded, unreadable, whole};
use crate::diagnostic::{Diagnostic, Result};

/// Gives the display window of the first layer. What the data window leaves out of it is 0.
pub fn decode(file: &Encoded) -> Result<DynamicImage> {
    let meta = MetaData::read_from_buffered(file.bytes, false).map_err(explain)?;
    let header = meta.headers.iter().find(|header| !header.deep);
    let header = header.ok_or_else(|| unreadable("deep OpenEXR is not supported"))?;
    let [red, green, blue, alpha] = pick_channels(&header.channels)?;
    admit(file, header)?;

    let reader = exr::prelude::read().no_deep_data().largest_resolution_level().all_channels().first_valid_layer();
    let layer =
        reader.all_attributes().non_parallel().from_buffered(Cursor::new(file.bytes)).map_err(explain)?.layer_data;
    let window = header.shared_attributes.display_window;
    let offset = window.position - layer.attributes.layer_position;
    let pixel = |x: u32, y: u32| {
        let along =
            |at: u32, offset: i32, side| (at as usize).checked_add_signed(offset as isize).filter(|at| *at < side);
        let place = along(x, offset.0, layer.size.0).zip(along(y, offset.1, layer.size.1));
        let value = |channel: Option<usize>| {
            let samples = &layer.channel_data.list.get(channel?)?.sample_data;
            Some(place.map_or(0.0, |(x, y)| samples.value_by_flat_index(y * layer.size.0 + x).to_f32()))
        };
        let [red, green, blue] = [red, green, blue].map(|channel| value(channel).unwrap_or(0.0));
        Rgba([red, green, blue, value(alpha).unwrap_or(1.0)])
    };
    Ok(Rgba32FImage::from_fn(window.size.0 as u32, window.size.1 as u32, pixel).into())
}

fn admit(file: &Encoded, header: &Header) -> Result<()> {
    let (shown, stored) = (header.shared_attributes.display_window.size, header.layer_size);
    file.admit([shown.0, shown.1], size_of::<f32>())?;
    file.admit([stored.0, stored.1], header.channels.bytes_per_pixel.div_ceil(4))?;
    // Each chunk has an offset and a header of its own.
    if header.chunk_count > file.bytes.len() / 16 { Err(whole::cut_short()) } else { Ok(()) }
}

/// The channels that stand for red, green, blue and alpha.
fn pick_channels(channels: &ChannelList) -> Result<[Option<usize>; 4]> {
    let names: Vec<String> = channels.list.iter().map(|channel| channel.name.to_string()).collect();
    let find = |wanted: String| names.iter().position(|name| name.eq_ignore_ascii_case(&wanted));
    if find("RY".into()).is_some() || channels.list.iter().any(|channel| channel.sampling.area() != 1) {
        return Err(luminance_and_chroma());
    }
    // Blender puts the name of its pass before each channel's.
    let prefixes = names.iter().filter_map(|name| name.strip_suffix('R')).filter(|start| start.ends_with('.'));
    let whole_picture = prefixes.clone().filter(|start| start.ends_with("Combined."));
    for prefix in std::iter::once("").chain(whole_picture).chain(prefixes) {
        let found = ["R", "G", "B", "A"].map(|letter| find(format!("{prefix}{letter}")));
        if names.len() > 1 && found[..3].iter().any(Option::is_some) {
            return Ok(found);
        }
    }
    match find("Y".into()).or((names.len() == 1).then_some(0)) {
        Some(grey) => Ok([Some(grey), Some(grey), Some(grey), find("A".into()).filter(|alpha| *alpha != grey)]),
        None => Err(unreadable(format!("none of its channels is R, G, B or Y: it has {}", names.join(", ")))),
    }
}

fn luminance_and_chroma() -> Diagnostic {
    unreadable("OpenEXR with luminance and chroma is not supported").hint("save it with R, G and B channels")
}

fn explain(cause: Error) -> Diagnostic {
    match &cause {
        Error::NotSupported(what) if what.contains("subsampling") => luminance_and_chroma(),
        Error::Invalid(what) if what.contains("missing bytes") => whole::cut_short(),
        _ => unreadable(cause),
    }
}
