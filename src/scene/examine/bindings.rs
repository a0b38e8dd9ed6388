//! What feeds each name of a draw's program, in words.

use crate::scene::draw::{Draw, Ready};

pub fn list(draw: &Draw, ready: &Ready) -> Vec<(String, String)> {
    let (options, layout) = (draw.options, &ready.linked.uniforms);
    let attributes = ready.linked.inputs.iter().zip(&ready.feeds.sources).map(|(input, source)| {
        let source = source.as_ref().map_or("a constant".to_owned(), |name| format!("the mesh's `{name}`"));
        (format!("attribute {}", input.name), source)
    });
    let sets = draw.scene.params.for_uniforms();
    let slots = layout.slots.iter().enumerate().filter(|(_, slot)| !slot.name.starts_with("render_"));
    let uniforms = slots.map(|(index, slot)| {
        let names_it = |name: &str| layout.find(name).is_some_and(|(node, _)| node.slots().contains(&index));
        let given = options.inherited_uniforms().chain(&options.own.uniforms).any(|(name, _)| names_it(name));
        let bound = options.all_bindings().find(|binding| names_it(&binding.name));
        let meaning = layout.conventions.iter().find(|(slot, _)| *slot == index).filter(|_| ready.values.is_set(index));
        let source = match (sets.iter().find(|set| names_it(&set.name)), bound, meaning) {
            (Some(set), ..) => format!("--set {}={}", set.name, set.text),
            _ if given => "`uniforms`".to_owned(),
            (_, Some(binding), _) => format!("`{}`, by `bind`", binding.word),
            (.., Some((_, meaning))) => format!("{}, by its name", layout.as_fed(options, index, *meaning)),
            _ if layout.sizes.iter().any(|size| size.slot == index) => "the size of its texture".to_owned(),
            _ if slot.has_initialiser => "its initialiser".to_owned(),
            _ => "nothing".to_owned(),
        };
        (format!("uniform {}", slot.name), source)
    });
    let outputs = ready.linked.outputs.iter().map(|output| {
        let attachment = ready.draw_buffers.get(output.location).copied().flatten();
        let describe =
            |index: u8| format!("`{}` of {}", draw.target.attachment_name(index.into()), draw.target.describe());
        (
            format!("output {}", output.name.trim_start_matches("render_")),
            attachment.map_or("nowhere".to_owned(), describe),
        )
    });
    attributes.chain(uniforms).chain(outputs).collect()
}
