//! A glTF file's JSON and buffers. Every index and length is checked before memory is taken for it.

use std::cell::OnceCell;
use std::ops::Range;
use std::path::Path;
use std::rc::Rc;

use base64::Engine;
use base64::prelude::BASE64_STANDARD_NO_PAD;
use serde_json::Value;

use crate::asset::{Files, text};
use crate::diagnostic::{Result, Source, error};

/// Its size, the value that stands for 1 where it is normalised, and how to read it.
type Component = (usize, f64, fn(&[u8]) -> f64);

pub struct Document<'a> {
    pub files: &'a Files,
    pub source: Rc<Source>,
    pub json: Value,
    /// A GLB's own buffer.
    binary: &'a [u8],
    buffers: Vec<OnceCell<Vec<u8>>>,
}

/// A count, an offset or an index; 0 where it is left out.
pub fn whole(value: &Value) -> usize {
    value.as_u64().map_or(0, |number| number.min(1 << 40) as usize)
}

pub fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// The bytes of a `data:` URI; `None` for any other.
pub fn embedded(uri: &str) -> Option<Result<Vec<u8>>> {
    let (_, data) = uri.strip_prefix("data:")?.split_once(',')?;
    Some(
        BASE64_STANDARD_NO_PAD
            .decode(data.trim_end_matches('='))
            .map_err(|cause| error!(BadModel, "its embedded data is damaged: {cause}")),
    )
}

/// A URI as a file's name.
pub fn unescaped(uri: &str) -> String {
    let mut pieces = uri.split('%');
    let mut bytes = pieces.next().unwrap_or("").as_bytes().to_vec();
    for piece in pieces {
        match piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok()) {
            Some(byte) => bytes.extend([byte].into_iter().chain(piece.bytes().skip(2))),
            None => bytes.extend([b'%'].into_iter().chain(piece.bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

fn chunks(glb: &[u8]) -> Result<(&[u8], &[u8])> {
    let word = |at: usize| Some(u32::from_le_bytes(glb.get(at..at + 4)?.try_into().ok()?) as usize);
    let chunk = |at: usize| glb.get(at + 8..at + 8 + word(at)?);
    if word(4) == Some(1) {
        return Err(error!(BadModel, "it is glTF 1, and only glTF 2 is supported"));
    }
    let json = chunk(12).filter(|_| word(8) <= Some(glb.len()));
    let json =
        json.ok_or_else(|| error!(BadModel, "it is cut short: its header claims more than its {} bytes", glb.len()))?;
    Ok((json, chunk(20 + json.len()).unwrap_or_default()))
}

impl<'a> Document<'a> {
    pub fn parse(files: &'a Files, path: &Path, bytes: &'a [u8]) -> Result<Self> {
        let (json, binary) = if bytes.starts_with(b"glTF") { chunks(bytes)? } else { (bytes, &[][..]) };
        let source = Source::new(path, text::decode(json.to_vec()));
        let json: Value = serde_json::from_str(source.text.trim_end_matches('\0')).map_err(|cause| {
            error!(BadModel, "it is {}: {cause}", if cause.is_eof() { "cut short" } else { "not the JSON of glTF" })
        })?;
        if !json["asset"]["version"].as_str().is_some_and(|version| version.starts_with('2')) {
            return Err(error!(BadModel, "it is not glTF 2, the only version that is supported"));
        }
        Ok(Self { files, source, buffers: vec![OnceCell::new(); items(&json["buffers"]).len()], json, binary })
    }

    /// The item of one of the lists at the top.
    pub fn get(&self, list: &str, index: &Value) -> Result<&Value> {
        let item = index.as_u64().and_then(|index| items(&self.json[list]).get(index as usize));
        item.ok_or_else(|| error!(BadModel, "its `{list}` have no number {index}"))
    }

    fn buffer(&self, index: &Value) -> Result<&[u8]> {
        let Some(uri) = self.get("buffers", index)?["uri"].as_str() else { return Ok(self.binary) };
        let cell = &self.buffers[whole(index)];
        if let Some(bytes) = cell.get() {
            return Ok(bytes);
        }
        let bytes = embedded(uri)
            .unwrap_or_else(|| self.files.read(&self.files.locate(self.source.folder(), &unescaped(uri))))?;
        Ok(cell.get_or_init(|| bytes))
    }

    pub fn view(&self, index: &Value) -> Result<&[u8]> {
        let view = self.get("bufferViews", index)?;
        part(
            self.buffer(&view["buffer"])?,
            whole(&view["byteOffset"])..whole(&view["byteOffset"]) + whole(&view["byteLength"]),
        )
    }

    /// The first `N` components of each element, which must have so many.
    pub fn read<const N: usize>(&self, index: &Value) -> Result<Vec<[f64; N]>> {
        let accessor = self.get("accessors", index)?;
        let width =
            ["SCALAR", "VEC2", "VEC3", "VEC4"].iter().position(|name| accessor["type"] == *name).map(|at| at + 1);
        let width = width
            .filter(|width| *width >= N)
            .ok_or_else(|| error!(BadModel, "accessor {index} has the wrong type, {}", accessor["type"]))?;
        let count = whole(&accessor["count"]);
        let mut elements = match accessor["bufferView"].is_null() {
            true if count * size_of::<[f64; N]>() > self.files.max_bytes => {
                return Err(self.files.too_large(&self.source.path, count * size_of::<[f64; N]>()));
            }
            true => vec![[0.0; N]; count],
            false => self.elements(accessor, accessor, width, count)?,
        };
        let (sparse, count) = (&accessor["sparse"], whole(&accessor["sparse"]["count"]));
        if count > 0 {
            let places = self.elements::<1>(&sparse["indices"], &sparse["indices"], 1, count)?;
            for ([place], value) in places.into_iter().zip(self.elements(&sparse["values"], accessor, width, count)?) {
                *elements
                    .get_mut(place as usize)
                    .ok_or_else(|| error!(BadModel, "accessor {index} has no element {place}"))? = value;
            }
        }
        Ok(elements)
    }

    /// `place` tells where they lie, and `kind` their type.
    fn elements<const N: usize>(
        &self,
        place: &Value,
        kind: &Value,
        width: usize,
        count: usize,
    ) -> Result<Vec<[f64; N]>> {
        let (size, unit, read): Component = match whole(&kind["componentType"]) {
            5120 => (1, 127.0, |bytes| bytes[0].cast_signed().into()),
            5121 => (1, 255.0, |bytes| bytes[0].into()),
            5122 => (2, 32767.0, |bytes| i16::from_le_bytes(bytes.as_chunks().0[0]).into()),
            5123 => (2, 65535.0, |bytes| u16::from_le_bytes(bytes.as_chunks().0[0]).into()),
            5125 => (4, 1.0, |bytes| u32::from_le_bytes(bytes.as_chunks().0[0]).into()),
            5126 => (4, 1.0, |bytes| f32::from_le_bytes(bytes.as_chunks().0[0]).into()),
            other => return Err(error!(BadModel, "{other} is no type of component")),
        };
        let stride = whole(&self.get("bufferViews", &place["bufferView"])?["byteStride"]).clamp(size * width, 1 << 16);
        let (start, length) =
            (whole(&place["byteOffset"]), count.checked_sub(1).map_or(0, |last| last * stride + size * width));
        let number =
            |bytes: &[u8]| if kind["normalized"] == true { (read(bytes) / unit).max(-1.0) } else { read(bytes) };
        let bytes = part(self.view(&place["bufferView"])?, start..start + length)?;
        Ok(bytes.chunks(stride).map(|element| std::array::from_fn(|at| number(&element[at * size..]))).collect())
    }
}

fn part(bytes: &[u8], range: Range<usize>) -> Result<&[u8]> {
    let (end, held) = (range.end, bytes.len());
    bytes.get(range).ok_or_else(|| error!(BadModel, "it is cut short: it claims data up to byte {end} of {held}"))
}
