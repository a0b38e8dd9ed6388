//! Dispatches of a compute stage.

use super::uniforms::Facts;
use super::{Options, Scene};
use crate::diagnostic::{Result, error};

impl Scene {
    /// Runs the compute stage of the options' program, whose uniforms are fed as for a draw.
    pub fn compute(&self, options: &Options, groups: [u32; 3]) -> Result<()> {
        let program = options.program.as_ref().ok_or_else(|| error!(BadValue, "`render.compute` needs a `program`"))?;
        let linked = &program.compute()?;
        program.ran_in_set_up.update(|ran| ran || self.is_setting_up());
        let limits = self.gpu.caps.max_groups;
        if let Some(axis) = (0..3).find(|&axis| groups[axis] > limits[axis]) {
            let (count, name, limit) = (groups[axis], ["x", "y", "z"][axis], limits[axis]);
            return Err(
                error!(Limit, "{count} groups in {name} are above the driver's limit of {limit}").about("groups")
            );
        }
        let target = options.target.as_ref().unwrap_or(&self.screen);
        let [width, height] = target.size().map(|side| side as i32);
        let mut facts = Facts::new(
            self,
            options,
            &self.camera_of(options, false),
            target.in_texels(options.viewport).unwrap_or([0, 0, width, height]),
        );
        facts.set_part_material(&Default::default());
        let mut values = self.uniform_values(linked, options, &facts)?;
        values.prepare(&self.gpu, &linked.uniforms, None, None)?;
        self.note_dispatch(values.resources(&linked.uniforms));
        values.upload(&self.gpu, linked)?;
        self.gpu.dispatch(groups);
        values.finish(&self.gpu, &linked.uniforms);
        self.gpu.check()
    }
}
