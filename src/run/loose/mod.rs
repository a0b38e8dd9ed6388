//! The obvious scene for shaders, a model and images that come without a script.

mod glsl_viewer;
mod images;
mod inputs;
mod keyboard;
mod shadertoy;
mod steps;
mod vs_code;

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use crate::asset::shape;
use crate::diagnostic::{Diagnostic, Reporter, Result};
use crate::glsl::Stage;
use crate::gpu::Primitive;
use crate::scene::{Camera, Material, Options, Scene, Settings};
use inputs::Inputs;
pub use inputs::is_script;
use keyboard::Keyboard;
use steps::Step;

pub struct Loose {
    scene: Rc<Scene>,
    reporter: Arc<Reporter>,
    /// The options of each pass, in order.
    passes: Vec<Options>,
    camera: Rc<RefCell<Camera>>,
    keyboard: Keyboard,
}

impl Loose {
    pub fn build(paths: &[PathBuf], scene: Rc<Scene>, reporter: Arc<Reporter>) -> Result<Self> {
        let mut loose =
            Self { keyboard: Keyboard::new(&scene)?, scene, reporter, passes: Vec::new(), camera: Rc::default() };
        let passes = loose.plan(paths);
        loose.passes = loose.report(passes)?;
        Ok(loose)
    }

    fn plan(&self, paths: &[PathBuf]) -> Result<Vec<Options>> {
        let scene = &*self.scene;
        let inputs = Inputs::sort(scene, paths)?;
        let is_lone_fragment = matches!(inputs.stages[..], [(Stage::Fragment, _)]);
        let mut steps = match (&inputs.project, &inputs.stages[..]) {
            (Some(project), _) => shadertoy::steps(scene, project, &self.keyboard)?,
            (_, [(Stage::Fragment, source)]) if vs_code::speaks_to_it(source) => {
                vs_code::steps(scene, source, &self.keyboard)?
            }
            _ => glsl_viewer::steps(scene, &inputs)?,
        };
        let main = steps.iter().find(|step| step.draws_subject).map(|step| step.program.clone());
        let is_for_surfaces =
            main.as_ref().is_some_and(|program| !is_lone_fragment || (inputs.is_builtin && program.reads_normals()));
        let mut subject = Options::default();
        subject.camera = Some(self.camera.clone());
        match (&inputs.model, &main) {
            (Some(model), _) => subject.mesh = Some(scene.load_mesh(model, true, None)?),
            // A vertex stage with no attribute makes its own corners, as for a triangle that covers the picture.
            (None, Some(program)) if is_for_surfaces && !program.reads_attributes() => subject.count = Some(3),
            (None, _) if is_for_surfaces => {
                // Tessellation makes up to 8,000 triangles of each one.
                let tessellates = inputs.stages.iter().any(|(stage, _)| *stage == Stage::TessEval);
                subject.mesh =
                    Some(scene.shape(&shape::teapot(1.0, if tessellates { 2 } else { shape::TEAPOT_SEGMENTS }))?);
            }
            (None, _) => {}
        }
        subject.primitive =
            main.and_then(|program| program.geometry_input()).filter(|taken| *taken != Primitive::Triangles);

        let handed = images::hand_out(scene, &inputs, &mut steps, subject.mesh.as_deref())?;
        subject.material =
            handed.diffuse_map.map(|map| Rc::new(Material { maps: [Some(map), None, None], ..Material::default() }));
        let size = handed
            .first_size
            .filter(|_| is_lone_fragment && subject.mesh.is_none())
            .unwrap_or(Settings::default().size);
        scene.configure(Settings { size, seekable: !Step::read_earlier_frames(&steps), ..Settings::default() })?;
        steps::into_passes(scene, steps, &subject)
    }

    pub fn frame(&self) -> Result<()> {
        // The default camera frames the unit sphere by its height. In a tall picture it steps back.
        let [width, height] = self.scene.screen().size().map(f64::from);
        self.camera.borrow_mut().eye = Camera::default().eye * (height / width).clamp(1.0, 30.0);
        let draw =
            |pass: &Options| self.scene.pass(pass.clone(), || self.scene.draw(self.scene.inherited()))?.map(drop);
        self.report(self.keyboard.update(&self.scene).and_then(|()| self.passes.iter().try_for_each(draw)))
    }

    /// With no script to stand in, a message stands at the shader's declaration.
    fn report<T>(&self, outcome: Result<T>) -> Result<T> {
        let placed = |mut diagnostic: Diagnostic| {
            diagnostic.place = diagnostic.place.take().or(diagnostic.declared_at.take());
            diagnostic
        };
        self.scene.take_warnings().into_iter().for_each(|warning| self.reporter.report(&placed(warning)));
        outcome.map_err(placed)
    }
}
