//! From a script's numbers to texels. The numbers are the values that a shader will read.

use crate::diagnostic::{Result, counted, error};
use crate::gpu::{self, Class, Format, Pixels, Scalar};
use crate::scene::data::check_fit;
use crate::scene::{Buffer, Data};

pub fn srgb_to_linear(value: f64) -> f64 {
    if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) }
}

fn linear_to_srgb(value: f64) -> f64 {
    if value <= 0.003_130_8 { value * 12.92 } else { 1.055 * value.powf(1.0 / 2.4) - 0.055 }
}

/// Fills the first level.
pub fn write(texture: &gpu::Texture, data: Data) -> Result<()> {
    let (format, texels) = (texture.shape.format, texture.shape.texels_at(0));
    let mismatch = |found: usize, each: usize, noun: &str| {
        error!(BadValue, "`data` has {}, but this texture needs {}", counted(found, noun), texels * each)
            .about("data")
            .note(format!(
                "it has {} of format {}, with {} each",
                counted(texels, "texel"),
                format.name,
                counted(each, noun)
            ))
    };
    let Data::Numbers { values, width } = data else {
        let bytes = data.into_bytes(Scalar::U8, "`data`")?;
        if bytes.len() != texels * format.texel_size() {
            return Err(mismatch(bytes.len(), format.texel_size(), "byte"));
        }
        return texture.write(0, Pixels::Raw(&bytes));
    };
    let values = checked_values(format, values, width)?;
    if values.len() != texels * format.channels {
        return Err(mismatch(values.len(), format.channels, "number"));
    }
    match format.class {
        // A list gives the depths; OpenGL takes these formats only together with a stencil.
        Class::DepthStencil if format.texel_size() == 4 => texture.write(
            0,
            Pixels::Raw(&Scalar::U32.pack(values.iter().map(|depth| (depth * 16_777_215.0).round() * 256.0))),
        ),
        Class::DepthStencil => {
            texture.write(0, Pixels::Raw(&Scalar::F32.pack(values.iter().flat_map(|depth| [*depth, 0.0]))))
        }
        _ => texture.write(0, Pixels::Converted(format.value_scalar(), &format.value_scalar().pack(values))),
    }
}

/// The bytes of a buffer texture.
pub fn buffer_bytes(format: Format, data: Data) -> Result<Vec<u8>> {
    let scalar = format.scalar().unwrap_or(Scalar::U8);
    let bytes = match data {
        Data::Numbers { values, width } => {
            let values = checked_values(format, values, width)?.into_iter();
            let scale = normalizing_scale(format);
            scalar.pack(values.map(|value| scale.map_or(value, |scale| (value * scale).round())))
        }
        other => other.into_bytes(scalar, "`data`")?,
    };
    if !bytes.len().is_multiple_of(format.texel_size()) {
        return Err(error!(BadValue, "`data` does not make whole texels of format {}", format.name).about("data"));
    }
    Ok(bytes)
}

pub fn read_buffer_texel(buffer: &Buffer, format: Format, index: usize) -> [f64; 4] {
    let bytes = buffer.read(index * format.texel_size()..(index + 1) * format.texel_size());
    let mut texel = [0.0, 0.0, 0.0, 1.0];
    for (channel, value) in texel.iter_mut().zip(format.scalar().unwrap_or(Scalar::U8).unpack(&bytes)) {
        *channel = value / normalizing_scale(format).unwrap_or(1.0);
    }
    texel
}

fn normalizing_scale(format: Format) -> Option<f64> {
    format.scalar()?.range().filter(|_| !format.is_integer()).map(|(_, greatest)| greatest)
}

/// One number for each channel, as it is stored, and in the format's range.
fn checked_values(format: Format, mut values: Vec<f64>, width: Option<usize>) -> Result<Vec<f64>> {
    match width {
        Some(3) if format.channels == 4 => {
            values = values.chunks(3).flat_map(|color| [color[0], color[1], color[2], 1.0]).collect()
        }
        Some(width) if width != format.channels && width <= 4 => {
            let channels = counted(format.channels, "channel");
            return Err(error!(
                BadValue,
                "`data` holds vectors of {width}, but the format {} has {channels}", format.name
            )
            .about("data"));
        }
        _ => {}
    }
    let least = match format.class {
        Class::Float => return Ok(values),
        Class::Int | Class::Uint | Class::Stencil => {
            return check_fit(&values, format.scalar().unwrap_or(Scalar::U16), "`data`").map(|()| values);
        }
        Class::Snorm => -1.0,
        _ => 0.0,
    };
    // Sums of fractions may overshoot a little, which is no mistake.
    if let Some(index) = values.iter().position(|value| !(least - 0.002..=1.002).contains(value)) {
        return Err(error!(
            BadValue,
            "number {} of `data` is {}, but {} holds {least} to 1",
            index + 1,
            values[index],
            format.name
        )
        .about("data")
        .hint("`data` holds what the shader will read: divide bytes by 255, or use a float format such as `rgba32f`"));
    }
    for (index, value) in values.iter_mut().enumerate() {
        let is_encoded = format.class == Class::Srgb && index % format.channels < 3;
        *value = if is_encoded { linear_to_srgb(value.clamp(0.0, 1.0)) } else { value.clamp(least, 1.0) };
    }
    Ok(values)
}
