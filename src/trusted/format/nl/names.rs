//! The `.col` and `.row` files that name the variables and constraints of an `.nl` file.

use std::path::Path;

use rustc_hash::FxHashSet;

use crate::trusted::format::error::{Fault, Warnings, refuse};
use crate::trusted::format::{Parsed, source};

/// Takes the names from the files beside `path`, where they exist and fit.
pub(in crate::trusted::format) fn adopt_names(parsed: &mut Parsed, path: &Path) {
    let gzipped = path.extension().is_some_and(|extension| extension == "gz");
    let path = if gzipped { path.with_extension("") } else { path.to_owned() };
    let Parsed { model, warnings, ampl, .. } = parsed;
    let objectives = ampl.as_ref().map_or(0, |header| header.objectives);
    let variables = model.variables.iter_mut().map(|variable| &mut variable.name).collect();
    // Complementarity adds rows after those of the file.
    let listed = ampl.as_ref().map_or(usize::MAX, |header| header.constraints);
    let constraints = model.constraints.iter_mut().take(listed).map(|constraint| &mut constraint.name).collect();
    for (extension, names, extra) in [("col", variables, 0), ("row", constraints, objectives)] {
        let file = path.with_extension(extension);
        if file.is_file()
            && let Err(fault) = rename(&file, names, extra)
        {
            warnings.push(format!("{}; its names are not used", fault.in_file(&source::name_of(&file))));
        }
    }
}

/// The file lists `names`, and may then list `extra` more.
fn rename(file: &Path, names: Vec<&mut String>, extra: usize) -> Result<(), Fault> {
    let bytes = source::load(file)?;
    let text = source::decode(&bytes, &mut Warnings::default())?;
    let listed: Vec<&str> = text.lines().map(str::trim).filter(|name| !name.is_empty()).collect();
    if listed.len() != names.len() && listed.len() != names.len() + extra {
        refuse!("it lists {} names, but the model needs {}", listed.len(), names.len() + extra);
    }
    if listed.iter().collect::<FxHashSet<_>>().len() != listed.len() {
        refuse!("it lists a name twice");
    }
    names.into_iter().zip(listed).for_each(|(name, new)| new.clone_into(name));
    Ok(())
}
