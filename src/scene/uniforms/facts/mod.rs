//! The value of each meaning in one draw.

mod fixed_state;

use std::ops::Range;
use std::rc::Rc;

use glam::{DMat3, DMat4, DVec3, DVec4};

use super::fit::{is_fixed_state, is_of_a_light};
use super::layout::{Kind, Layout};
use super::{Values, assign};
use crate::asset::pattern::Pattern;
use crate::glsl::Features;
use crate::glsl::names::{LightKind, Meaning, Quantity::*, Space};
use crate::gpu::{Run, TextureKind};
use crate::scene::{Camera, Light, Material, Options, Scene, Texture};

/// The seconds in which glman's `Timer` runs from 0 to 1.
const TIMER_PERIOD: f64 = 10.0;

/// What a draw offers to its shaders.
#[derive(Clone)]
pub struct Facts<'a> {
    scene: &'a Scene,
    options: &'a Options,
    model: DMat4,
    view: DMat4,
    eye: DVec4,
    projection: DMat4,
    depth_limits: [f64; 2],
    look_at: DVec3,
    viewport: [i32; 4],
    lights: Vec<Light>,
    /// Front and back.
    materials: [Material; 2],
    /// Which range of a multi-draw this is.
    pub run: Option<(usize, Run)>,
}

impl<'a> Facts<'a> {
    pub fn new(scene: &'a Scene, options: &'a Options, camera: &Camera, viewport: [i32; 4]) -> Self {
        let view = camera.view_matrix();
        let to_world = view.inverse();
        let lights = match &options.lights {
            Some(lights) => lights.iter().map(|light| *light.borrow()).collect(),
            None => vec![Light {
                position: Some(to_world.w_axis.truncate()),
                direction: Some(-to_world.z_axis.truncate()),
                ..Light::default()
            }],
        };
        Self {
            scene,
            options,
            model: options.model_matrix(),
            view,
            eye: to_world.w_axis,
            projection: camera.projection_matrix(f64::from(viewport[2].max(1)) / f64::from(viewport[3].max(1))),
            depth_limits: camera.depth_limits(),
            look_at: camera.look_at,
            viewport,
            lights,
            materials: Default::default(),
            run: None,
        }
    }

    /// Lays the draw's materials over that of the part that is drawn next.
    pub fn set_part_material(&mut self, part: &Material) {
        let front = self.options.material.as_ref().map_or_else(|| part.clone(), |material| material.over(part));
        let back = self.options.back_material.as_ref().map_or_else(|| front.clone(), |material| material.over(&front));
        self.materials = [front, back];
    }

    /// The same facts with one light or material in place of the draw's, to fill a struct that is given it.
    pub fn with(&self, light: Option<Light>, material: Option<&Material>) -> Self {
        let materials =
            material.map_or_else(|| self.materials.clone(), |material| [material.clone(), material.clone()]);
        Self { lights: light.map_or_else(|| self.lights.clone(), |light| vec![light]), materials, ..self.clone() }
    }

    /// The default light is directional, but becomes a point for a shader that would not see it otherwise.
    pub fn suit_default_light(&mut self, layout: &Layout) {
        if self.options.lights.is_none() && layout.takes_only_placed_lights {
            self.lights[0].kind = LightKind::Point;
        }
    }

    pub fn features(&self, vertex_colors: bool) -> Features {
        let options = self.options;
        Features {
            lights: [LightKind::Directional, LightKind::Point, LightKind::Spot]
                .map(|kind| self.light_count(Some(kind)).min(0xffff) as u16),
            maps: [0, 1, 2].map(|map| self.materials.iter().any(|material| material.maps[map].is_some())),
            vertex_colors,
            back_material: options.back_material.is_some(),
            fog: options.fog.map_or(0, |fog| fog.mode as u8),
            clip_planes: options.clip_planes.as_ref().map_or(0, |planes| planes.len() as u8),
            texture_matrices: options.texture_matrices.as_ref().map_or(0, |matrices| matrices.len() as u8),
        }
    }

    fn lights_of(&self, kind: Option<LightKind>) -> impl Iterator<Item = &Light> {
        self.lights.iter().filter(move |light| kind.is_none_or(|kind| light.kind == kind))
    }

    pub fn light_count(&self, kind: Option<LightKind>) -> usize {
        self.lights_of(kind).count()
    }

    /// Whether the script or the model said this, as opposed to a default.
    pub fn was_given(&self, meaning: Meaning) -> bool {
        let material = &self.materials[usize::from(meaning.back_material)];
        match meaning.quantity {
            MaterialAmbient | AmbientCoefficient => material.ambient.is_some() || material.diffuse.is_some(),
            Diffuse => material.diffuse.is_some() || material.maps[0].is_some(),
            Specular => material.specular.is_some(),
            Emission => material.emission.is_some(),
            Shininess => material.shininess.is_some(),
            Opacity => material.opacity.is_some() || material.diffuse.is_some(),
            FogColor | FogDensity | FogStart | FogEnd => self.options.fog.is_some(),
            ClipPlanes => self.options.clip_planes.is_some(),
            TextureMatrix => self.options.texture_matrices.is_some(),
            Ambient => self.options.ambient != Options::default().ambient,
            quantity => self.options.lights.is_some() || !(is_of_a_light(quantity) || quantity == LightCount),
        }
    }

    fn matrix(&self, meaning: Meaning, size: usize) -> DMat4 {
        // The cofactors give the inverse transpose, and still give normals where a scale of 0 leaves no inverse.
        let for_normals = |matrix: DMat4| {
            let DMat3 { x_axis: x, y_axis: y, z_axis: z } = DMat3::from_mat4(matrix);
            let determinant = Some(x.dot(y.cross(z))).filter(|determinant| determinant.is_normal()).unwrap_or(1.0);
            DMat4::from_mat3(DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y)) / determinant)
        };
        let mut matrix = match meaning.quantity {
            One => DMat4::IDENTITY,
            Model => self.model,
            View => self.view,
            Projection => self.projection,
            ModelView => self.view * self.model,
            ViewProjection => self.projection * self.view,
            NormalMatrix => for_normals(self.view * self.model),
            WorldNormalMatrix => for_normals(self.model),
            TextureMatrix => {
                let matrix = self
                    .options
                    .texture_matrices
                    .as_ref()
                    .and_then(|all| all.get(meaning.index).copied())
                    .unwrap_or_default();
                // A `mat3` works on (u, v, 1), so the translation moves to its third column.
                if size == 3 {
                    DMat4::from_cols(matrix.x_axis, matrix.y_axis, matrix.w_axis.with_z(1.0), DVec4::W)
                } else {
                    matrix
                }
            }
            _ => self.projection * self.view * self.model,
        };
        if meaning.inverse {
            matrix = matrix.inverse();
        }
        if meaning.transpose { matrix.transpose() } else { matrix }
    }

    /// From the world to the space that `meaning` asks for.
    fn to_space(&self, meaning: Meaning) -> DMat4 {
        match meaning.space.unwrap_or(Space::World) {
            Space::World => DMat4::IDENTITY,
            Space::View => self.view,
            Space::Model => self.model.inverse(),
        }
    }

    fn of_light(&self, meaning: Meaning, rows: usize) -> DVec4 {
        let light = self.lights_of(meaning.light_kind).nth(meaning.index).copied().unwrap_or_else(Light::dark);
        let is_directional = light.kind == LightKind::Directional;
        let direction =
            |vector: DVec3| self.to_space(meaning).transform_vector3(vector).normalize_or(DVec3::Z).extend(0.0);
        let attenuation = if is_directional { DVec3::X } else { light.attenuation };
        match meaning.quantity {
            LightPosition if is_directional && rows == 4 && light.position.is_none() => direction(-light.direction()),
            // Shaders normalise it, and the default light stands at the eye.
            LightPosition if meaning.space == Some(Space::View) && self.options.lights.is_none() => {
                DVec4::new(0.0, 0.0, 1e-6, 1.0)
            }
            LightPosition => self.to_space(meaning) * light.position().extend(1.0),
            ToLight if is_directional => direction(-light.direction()),
            ToLight => direction(light.position() - self.model.w_axis.truncate()),
            LightDirection => direction(light.direction()),
            LightColor => light.color.extend(1.0),
            LightAmbient => light.ambient.extend(1.0),
            LightSpecular => light.specular().extend(1.0),
            LightAttenuation => attenuation.extend(0.0),
            LightConstant => DVec4::splat(attenuation.x),
            LightLinear => DVec4::splat(attenuation.y),
            LightQuadratic => DVec4::splat(attenuation.z),
            LightInner => DVec4::splat(light.cone_cosines().0),
            LightOuter => DVec4::splat(light.cone_cosines().1),
            _ => DVec4::splat(light.exponent),
        }
    }

    fn vector(&self, meaning: Meaning, rows: usize, layout: &Layout) -> DVec4 {
        let (scene, options, one) = (self.scene, self.options, DVec4::splat);
        let material = &self.materials[usize::from(meaning.back_material)];
        let color =
            |color: DVec3, alpha: f64| if rows == 1 { one(color.element_sum() / 3.0) } else { color.extend(alpha) };
        let fog = options.fog.unwrap_or_default();
        let viewport = DVec4::from_array(self.viewport.map(f64::from));
        match meaning.quantity {
            Time | ChannelTime => one(scene.time()),
            Timer => one((scene.time() / TIMER_PERIOD).fract()),
            Date => scene.input.borrow().date.unwrap_or(DVec4::new(2000.0, 0.0, 1.0, scene.time())),
            One => one(1.0),
            OnScreen => one(options.target.as_ref().is_none_or(|target| Rc::ptr_eq(target, &scene.screen)).into()),
            CameraTarget => self.look_at.extend(1.0),
            CameraDistance => one(self.view.transform_point3(self.look_at).length()),
            quantity if is_fixed_state(quantity) => self.fixed_state(meaning),
            Delta => one(scene.settings.borrow().fps.time_of(1)),
            Frame => one(scene.frame.get().unwrap_or(0) as f64),
            FrameRate => one(scene.settings.borrow().fps.per_second()),
            Resolution => DVec4::new(viewport.z, viewport.w, 1.0, 0.0),
            Viewport => viewport,
            Mouse if rows == 4 => scene.input.borrow().drag_and_click(),
            Mouse => scene.input.borrow().mouse.extend(0.0).extend(0.0),
            Eye => self.to_space(meaning) * self.eye,
            Near => one(self.depth_limits[0]),
            Far => one(self.depth_limits[1]),
            Ambient => options.ambient.extend(1.0),
            LightCount => {
                let room = layout
                    .light_room
                    .iter()
                    .find(|(kind, _)| *kind == meaning.light_kind)
                    .map_or(usize::MAX, |(_, room)| *room);
                one(self.light_count(meaning.light_kind).min(room) as f64)
            }
            // Where no ambient light multiplies it, the diffuse colour in its place would wash the picture out.
            AmbientCoefficient if material.ambient.is_none() && !layout.takes_ambient_light => {
                color(material.diffuse() * options.ambient, material.opacity())
            }
            MaterialAmbient | AmbientCoefficient => color(material.ambient(), material.opacity()),
            Diffuse => color(material.diffuse(), material.opacity()),
            Specular => color(material.specular(), 1.0),
            Emission => color(material.emission.unwrap_or_default(), 1.0),
            Shininess => one(material.shininess()),
            Opacity => one(material.opacity()),
            FogColor => fog.color.unwrap_or_else(|| scene.settings.borrow().background),
            FogDensity => one(fog.density),
            FogStart => one(fog.start),
            FogEnd => one(fog.end),
            ClipPlanes => {
                let plane = options
                    .clip_planes
                    .as_ref()
                    .and_then(|planes| planes.get(meaning.index).copied())
                    .unwrap_or_default();
                self.to_space(meaning).inverse().transpose() * plane
            }
            AlphaReference => one(options.alpha_test.map_or(0.0, |test| test.reference)),
            LineWidth => one(options.line_width.round().into()),
            DrawId => one(self.run.map_or(0.0, |(index, _)| index as f64)),
            BaseVertex => one(self.run.map_or(0.0, |(_, run)| run.base_vertex.into())),
            BaseInstance => one(self.run.map_or(0.0, |(_, run)| run.base_instance.into())),
            _ => self.of_light(meaning, rows),
        }
    }

    fn texture(&self, meaning: Meaning) -> Option<Rc<Texture>> {
        let (maps, stock) = (&self.materials[usize::from(meaning.back_material)].maps, &self.scene.stock);
        let pattern = |pattern, kind| self.scene.pattern(pattern, kind).ok().flatten();
        let (map, absent) = match meaning.quantity {
            Noise2 => return pattern(Pattern::Octaves, TextureKind::D2),
            Noise3 => return pattern(Pattern::Octaves, TextureKind::D3),
            NoiseOctaves => return pattern(Pattern::RisingOctaves, TextureKind::D3),
            DiffuseMap => (&maps[0], Some(&stock.white)),
            SpecularMap => (&maps[1], Some(&stock.white)),
            NormalMap => (&maps[2], Some(&stock.flat_normal)),
            _ => (&maps[0], None),
        };
        map.as_ref().or(absent).cloned()
    }
}

impl Values {
    /// Gives a slot the value of a meaning that fits it.
    pub fn feed(&mut self, layout: &Layout, index: usize, meaning: Meaning, facts: &Facts) {
        self.feed_elements(layout, index, 0..usize::MAX, meaning, facts);
    }

    /// As [`Self::feed`], for those of the `elements` that the slot has.
    pub fn feed_elements(
        &mut self,
        layout: &Layout,
        index: usize,
        elements: Range<usize>,
        meaning: Meaning,
        facts: &Facts,
    ) {
        let slot = &layout.slots[index];
        if elements.start >= slot.length {
            return;
        }
        let Kind::Number(numeric, _) = slot.kind else {
            let texture = facts.texture(meaning);
            self.is_set[index] = texture.is_some();
            self.resources[slot.start + elements.start] = texture.map(Into::into);
            return;
        };
        self.is_set[index] = true;
        let all = self.words[slot.start..].chunks_mut(numeric.words());
        for (element, words) in all.take(slot.length.min(elements.end)).skip(elements.start).enumerate() {
            let meaning = Meaning { index: meaning.index + element, ..meaning };
            if numeric.columns > 1 {
                let columns = facts.matrix(meaning, numeric.rows).to_cols_array_2d();
                let each = words.chunks_mut(numeric.words() / numeric.columns);
                each.zip(columns).for_each(|(words, column)| assign::store(numeric.base, column, words));
            } else {
                assign::store(numeric.base, facts.vector(meaning, numeric.rows, layout).to_array(), words);
            }
        }
    }
}
