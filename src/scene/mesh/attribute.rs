//! The attributes of a mesh. Their data lives only in buffers, and is read back when it is needed.

use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;

use crate::diagnostic::{Result, counted, error};
use crate::glsl::names::{self, Quantity};
use crate::gpu::{Gpu, Scalar, VertexLayout};
use crate::scene::data::check_fit;
use crate::scene::{Buffer, Data};
use crate::words::Word;

pub struct AttributeSpec {
    pub data: Data,
    pub components: Option<usize>,
    pub scalar: Option<Scalar>,
    pub normalized: bool,
    pub stride: Option<usize>,
    pub offset: usize,
    /// As in [`VertexLayout`].
    pub divisor: u32,
}

impl From<Data> for AttributeSpec {
    fn from(data: Data) -> Self {
        Self { data, components: None, scalar: None, normalized: false, stride: None, offset: 0, divisor: 0 }
    }
}

pub struct Attribute {
    pub name: Rc<str>,
    /// What the name means by convention.
    pub meaning: Option<Quantity>,
    pub buffer: Rc<Buffer>,
    pub layout: VertexLayout,
    /// Whether it is a list with no `type`, which serves an integer input too.
    pub is_untyped: bool,
    /// Whether nothing told how many numbers make a value, so that one is a guess.
    pub is_unsized: bool,
    /// Whether we worked it out from the other attributes.
    pub is_computed: bool,
    /// The buffer's version, and a copy with whole numbers.
    as_integers: RefCell<Option<(u64, Rc<Buffer>)>>,
}

/// How many numbers a vertex has in a flat list that does not say.
fn usual_components(name: &str, numbers: Option<usize>, vertices: Option<usize>) -> Option<usize> {
    let by_count =
        numbers.zip(vertices.filter(|&vertices| vertices > 0)).filter(|(numbers, vertices)| numbers % vertices == 0);
    match (by_count.map(|(numbers, vertices)| numbers / vertices), Attribute::meaning_of(name)) {
        (Some(components @ 1..=4), _) => Some(components),
        (_, Some(Quantity::Uv | Quantity::Uv2)) => Some(2),
        (_, Some(Quantity::Tangent)) => Some(4),
        (_, meaning) => meaning.map(|_| 3),
    }
}

impl Attribute {
    /// `vertices` is the length of the mesh's other attributes, if that is known yet.
    pub fn new(gpu: &Rc<Gpu>, name: Rc<str>, spec: AttributeSpec, vertices: Option<usize>) -> Result<Self> {
        let what = format!("the attribute `{name}`");
        let (width, numbers, own_scalar) = match &spec.data {
            Data::Numbers { values, width } => (*width, Some(values.len()), None),
            Data::Buffer(buffer) => (buffer.width, None, Some(buffer.scalar)),
            Data::Bytes(_) => (None, None, None),
        };
        let is_tight = spec.stride.is_none() && spec.offset == 0;
        let vertices = vertices.filter(|_| spec.divisor == 0 && is_tight);
        let known_components = spec.components.or(width).or_else(|| usual_components(&name, numbers, vertices));
        let (components, is_unsized) = (known_components.unwrap_or(1), known_components.is_none() && is_tight);
        let scalar = spec.scalar.or(own_scalar).unwrap_or(Scalar::F32);
        let stride = spec.stride.filter(|&stride| stride > 0).unwrap_or(components * scalar.size());
        let layout = VertexLayout {
            scalar,
            components,
            normalized: spec.normalized,
            stride,
            offset: spec.offset,
            divisor: spec.divisor,
        };
        if spec.normalized && scalar.range().is_none() {
            return Err(error!(BadValue, "{what} is `normalized`, which needs an integer `type` such as `u8`")
                .about("normalized"));
        }
        if stride < components * scalar.size() || stride > gpu.caps.max_vertex_stride as usize {
            let (least, most) = (components * scalar.size(), gpu.caps.max_vertex_stride);
            return Err(error!(
                BadValue,
                "the `stride` of {what} is {stride}, but must be from {least} to {most} bytes"
            )
            .about("stride"));
        }
        if !(stride | spec.offset).is_multiple_of(scalar.size()) {
            return Err(error!(
                BadValue,
                "the `stride` and `offset` of {what} must be multiples of {} bytes",
                scalar.size()
            )
            .about(&*name));
        }
        let is_untyped = numbers.is_some() && spec.scalar.is_none();
        let buffer = match spec.data {
            Data::Buffer(buffer) => buffer,
            data => Buffer::from_bytes(gpu, &pack(data, &layout, &name)?, scalar)?,
        };
        Ok(Self {
            meaning: Self::meaning_of(&name),
            name,
            buffer,
            layout,
            is_untyped,
            is_unsized,
            is_computed: false,
            as_integers: RefCell::default(),
        })
    }

    pub fn from_vectors<T: bytemuck::Pod>(gpu: &Rc<Gpu>, name: &str, vectors: &[T], is_computed: bool) -> Result<Self> {
        let stride = size_of::<T>();
        let layout = VertexLayout {
            scalar: Scalar::F32,
            components: stride / 4,
            normalized: false,
            stride,
            offset: 0,
            divisor: 0,
        };
        let buffer = Buffer::from_bytes(gpu, bytemuck::cast_slice(vectors), Scalar::F32)?;
        Ok(Self {
            name: name.into(),
            meaning: Self::meaning_of(name),
            buffer,
            layout,
            is_untyped: true,
            is_unsized: false,
            is_computed,
            as_integers: RefCell::default(),
        })
    }

    /// The same numbers, with `components` of them to a value.
    pub fn regrouped(&self, components: usize) -> Self {
        let layout = VertexLayout { components, stride: components * self.layout.scalar.size(), ..self.layout };
        Self {
            name: self.name.clone(),
            buffer: self.buffer.clone(),
            layout,
            is_unsized: false,
            as_integers: RefCell::default(),
            ..*self
        }
    }

    pub fn meaning_of(name: &str) -> Option<Quantity> {
        Quantity::from_word(name).filter(|quantity| quantity.is_attribute()).or_else(|| names::attribute_meaning(name))
    }

    /// How many values the buffer holds.
    pub fn count(&self) -> usize {
        let first_end = self.layout.offset + self.layout.components * self.layout.scalar.size();
        self.buffer.size().checked_sub(first_end).map_or(0, |rest| rest / self.layout.stride + 1)
    }

    /// The stored numbers of some values, one after the other.
    pub fn read(&self, values: Range<usize>) -> Vec<f64> {
        let VertexLayout { scalar, components, stride, offset, .. } = self.layout;
        let end = self.buffer.size().min(offset + values.end.min(self.count()) * stride);
        let bytes = self.buffer.read((offset + values.start * stride).min(end)..end);
        bytes.chunks(stride).flat_map(|value| scalar.unpack(value).take(components)).collect()
    }

    /// All values as a shader would read them.
    pub fn vectors(&self) -> Vec<glam::Vec4> {
        let scale = self.layout.scalar.range().filter(|_| self.layout.normalized).map_or(1.0, |(_, greatest)| greatest);
        let padded = |value: &[f64]| {
            std::array::from_fn(|at| value.get(at).map_or(f32::from(at == 3), |number| (number / scale) as f32))
        };
        self.read(0..self.count())
            .chunks(self.layout.components)
            .map(|value| glam::Vec4::from_array(padded(value)))
            .collect()
    }

    /// Replaces all values, or those of one part of a model.
    pub fn update(&self, data: Data, part: Option<Range<usize>>) -> Result<()> {
        let VertexLayout { scalar, components, stride, offset, .. } = self.layout;
        let size = components * scalar.size();
        let is_list = matches!(data, Data::Numbers { .. });
        let values = match part {
            Some(part) if part.end > self.count() => {
                let (name, has) = (&self.name, counted(self.count(), "value"));
                return Err(error!(BadValue, "`{name}` has only {has}, which do not reach this part"));
            }
            Some(part) => part,
            // A list holds this attribute alone, and must leave those between its values as they are.
            None if is_list && (stride, offset) != (size, 0) => 0..self.count(),
            None => return self.buffer.replace(&pack(data, &self.layout, &self.name)?),
        };
        let new = pack(data, &VertexLayout { stride: size, offset: 0, ..self.layout }, &self.name)?;
        if new.len() != values.len() * size {
            let (given, needed) = (counted(new.len() / size, "value"), values.len());
            return Err(error!(
                BadValue,
                "`{}` is given {given}, but shares its buffer and must keep {needed}", self.name
            ));
        }
        let mut bytes = self.buffer.bytes();
        values
            .zip(new.chunks(size))
            .for_each(|(index, value)| bytes[offset + index * stride..][..size].copy_from_slice(value));
        self.buffer.replace(&bytes)
    }

    /// The buffer again as 32-bit integers, laid out alike.
    pub fn integers(&self, gpu: &Rc<Gpu>, scalar: Scalar) -> Result<Rc<Buffer>> {
        let mut cached = self.as_integers.borrow_mut();
        if let Some((_, buffer)) =
            cached.as_ref().filter(|(version, buffer)| *version == self.buffer.version() && buffer.scalar == scalar)
        {
            return Ok(buffer.clone());
        }
        let what = format!("the attribute `{}`", self.name);
        let own = self.read(0..self.count());
        check_fit(&own, scalar, &what)?;
        if own.iter().any(|value| value.abs() >= 16_777_216.0) {
            return Err(error!(AttributeType, "{what} has numbers too large to be exact as floats")
                .hint(format!("give it `type = \"{}\"`", scalar.word())));
        }
        let buffer = Buffer::from_bytes(gpu, &scalar.pack(Scalar::F32.unpack(&self.buffer.bytes())), scalar)?;
        Ok(cached.insert((self.buffer.version(), buffer)).1.clone())
    }
}

fn pack(data: Data, layout: &VertexLayout, name: &str) -> Result<Vec<u8>> {
    let size = layout.components * layout.scalar.size();
    let is_tight = layout.stride == size && layout.offset == 0;
    if let Data::Numbers { width: Some(width), .. } = data
        && is_tight
        && width != layout.components
    {
        return Err(error!(
            BadValue,
            "the attribute `{name}` has {} components, but is given vectors of {width}", layout.components
        )
        .about(name));
    }
    let bytes = data.into_bytes(layout.scalar, &format!("the attribute `{name}`"))?;
    if is_tight && !bytes.len().is_multiple_of(size) {
        let found = counted(bytes.len() as f64 / layout.scalar.size() as f64, "number");
        return Err(error!(
            BadValue,
            "the attribute `{name}` has {found}, which do not make vectors of {}", layout.components
        )
        .about(name)
        .hint("give a list of vectors, or `{ data = ..., components = n }`"));
    }
    Ok(bytes)
}
