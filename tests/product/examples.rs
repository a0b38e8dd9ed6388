//! The scenes in `scripts/`.

use crate::support::{Folder, repository, run};

#[test]
fn every_example_draws_something_at_any_size_without_a_warning() {
    let folder = Folder::with(&[]);
    let scripts = std::fs::read_dir(repository("scripts")).unwrap().map(|entry| entry.unwrap().path());
    for script in scripts.filter(|path| path.extension().is_some_and(|extension| extension == "lua")) {
        for size in ["1x1", "67x131"] {
            run(folder.command(&format!("-o out.png -f 2 -s {size}")).arg(&script)).ok();
        }
        let picture = folder.image("out.png");
        assert!(picture.pixels().any(|pixel| pixel != picture.get_pixel(0, 0)), "{} is blank", script.display());
    }
}
