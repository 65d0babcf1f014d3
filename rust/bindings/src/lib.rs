//! The extension module `eddies._core`: arrays in, arrays out.

mod arrays;
mod checks;
mod data;
mod flow;
mod generate;
mod job;
mod measure;
mod membership;
mod options;
mod percolation;
mod rows;
mod scan;
mod text;
mod update;
mod validate;

use pyo3::prelude::*;

/// Adds `eddies._core.<name>`, importable by that name.
fn add_submodule(
    parent: &Bound<'_, PyModule>,
    name: &str,
    fill: fn(&Bound<'_, PyModule>) -> PyResult<()>,
) -> PyResult<()> {
    let py = parent.py();
    let path = format!("eddies._core.{name}");
    let module = PyModule::new(py, &path)?;
    fill(&module)?;
    parent.add(name, &module)?;
    py.import("sys")?.getattr("modules")?.set_item(path, module)
}

#[pymodule]
fn _core(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<job::Job>()?;
    module.add_class::<data::Data>()?;
    module.add_function(wrap_pyfunction!(data::memory_network, module)?)?;
    flow::register(module)?;
    add_submodule(module, "checks", checks::register)?;
    add_submodule(module, "scan", scan::register)?;
    add_submodule(module, "generate", generate::register)?;
    add_submodule(module, "measure", measure::register)?;
    add_submodule(module, "membership", membership::register)?;
    add_submodule(module, "validate", validate::register)?;
    add_submodule(module, "update", update::register)?;
    add_submodule(module, "text", text::register)?;
    add_submodule(module, "percolation", percolation::register)
}
