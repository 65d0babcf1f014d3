//! `eddies._core.Flow`: what a flow holds, and scoring and searching on it.

use eddies::internal::Trial;
use eddies::{Links, Objective, Search};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

use crate::arrays::{Array, Floats, Ids, Tree, TreeArrays, copy, optional_ids, tree_arrays};
use crate::job::{Job, exception};
use crate::options::Options;

type LinkArrays<'py> = (Ids<'py>, Ids<'py>, Floats<'py>);

fn link_arrays(py: Python<'_>, links: Links) -> LinkArrays<'_> {
    (links.sources.into_pyarray(py), links.targets.into_pyarray(py), links.values.into_pyarray(py))
}

/// Some states, and a tree over them.
type Placed<'py> = Option<(Array<'py, u32>, Tree<'py>)>;

/// `(objective, options, seed, initial, fixed)`. A number among the options could not hold every seed.
#[derive(FromPyObject)]
pub struct SearchArguments<'py>(Options, Options, u64, Placed<'py>, Placed<'py>);

impl SearchArguments<'_> {
    pub fn build(&self) -> PyResult<Search> {
        let Self(objective, options, seed, initial, fixed) = self;
        let search = options.build::<Search>().map_err(exception)?;
        let mut search = search.objective(objective.build().map_err(exception)?).seed(*seed);
        if let Some((states, tree)) = initial {
            search = search.initial_for(copy(states), tree.build()?);
        }
        if let Some((states, tree)) = fixed {
            search = search.fixed(copy(states), tree.build()?);
        }
        Ok(search)
    }
}

#[pyclass(frozen, module = "eddies._core")]
pub struct Flow(pub eddies::Flow);

#[pymethods]
impl Flow {
    #[getter]
    fn num_states(&self) -> usize {
        self.0.num_states()
    }

    #[getter]
    fn num_links(&self) -> usize {
        self.0.num_links()
    }

    #[getter]
    fn num_relays(&self) -> usize {
        self.0.num_relays()
    }

    #[getter]
    fn num_pins(&self) -> usize {
        self.0.num_pins()
    }

    #[getter]
    fn nbytes(&self) -> usize {
        self.0.bytes()
    }

    #[getter]
    fn directed(&self) -> bool {
        self.0.is_directed()
    }

    /// Whether a selection's last search is thorough.
    #[getter]
    fn is_selected_thoroughly(&self) -> bool {
        eddies::validate::Selection::effort(&self.0) == eddies::Effort::Thorough
    }

    /// How many trials a search keeps at most.
    #[getter]
    fn most_compared(&self) -> usize {
        Search::most_compared(&self.0)
    }

    #[getter]
    fn is_at_rest(&self) -> bool {
        self.0.is_at_rest()
    }

    #[getter]
    fn converged(&self) -> bool {
        self.0.convergence().converged()
    }

    #[getter]
    fn iterations(&self) -> usize {
        self.0.convergence().iterations
    }

    #[getter]
    fn residual(&self) -> f64 {
        self.0.convergence().residual
    }

    fn visits<'py>(&self, py: Python<'py>) -> Floats<'py> {
        PyArray1::from_slice(py, self.0.visits())
    }

    fn nodes<'py>(&self, py: Python<'py>) -> Ids<'py> {
        PyArray1::from_slice(py, self.0.nodes())
    }

    fn tags<'py>(&self, py: Python<'py>) -> Ids<'py> {
        optional_ids(py, self.0.tags())
    }

    fn has_flow<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<bool>> {
        self.0.has_flow().into_pyarray(py)
    }

    fn with_metadata(&self, categories: Array<'_, u32>) -> PyResult<Self> {
        self.0.with_metadata(&copy(&categories)).map(Self).map_err(exception)
    }

    fn expanded_size(&self) -> u64 {
        self.0.expanded_size()
    }

    fn expand<'py>(&self, py: Python<'py>, weights: bool, job: &Job) -> PyResult<LinkArrays<'py>> {
        let expand = if weights { eddies::Flow::link_weights } else { eddies::Flow::link_flows };
        Ok(link_arrays(py, job.run(py, |control| expand(&self.0, control))?))
    }

    fn score(
        &self,
        py: Python<'_>,
        objective: Options,
        trees: Vec<Tree<'_>>,
        job: &Job,
    ) -> PyResult<Vec<f64>> {
        let trees = trees.iter().map(Tree::build).collect::<PyResult<Vec<_>>>()?;
        let objective = objective.build().map_err(exception)?;
        job.run(py, |control| self.0.scores(&objective, &trees, control))
    }

    fn module_flows<'py>(
        &self,
        py: Python<'py>,
        objective: Options,
        tree: Tree<'_>,
        job: &Job,
    ) -> PyResult<(Floats<'py>, Floats<'py>, Floats<'py>, Floats<'py>)> {
        let (objective, tree) = (objective.build().map_err(exception)?, tree.build()?);
        let flows = job.run(py, |control| self.0.module_flows(&objective, &tree, control))?;
        Ok([flows.visits, flows.flow, flows.enter, flows.exit].map(|it| it.into_pyarray(py)).into())
    }

    fn module_links<'py>(
        &self,
        py: Python<'py>,
        tree: Tree<'_>,
        leaves: bool,
        job: &Job,
    ) -> PyResult<LinkArrays<'py>> {
        let tree = tree.build()?;
        Ok(link_arrays(py, job.run(py, |control| self.0.module_links(&tree, leaves, control))?))
    }

    fn canonical<'py>(&self, py: Python<'py>, tree: Tree<'_>) -> PyResult<TreeArrays<'py>> {
        let tree = tree.build()?;
        Ok(tree_arrays(py, &py.detach(|| self.0.canonical(&tree)).map_err(exception)?))
    }

    fn search<'py>(
        &self,
        py: Python<'py>,
        search: SearchArguments<'_>,
        trials: Option<Vec<(usize, f64, Option<Tree<'_>>)>>,
        job: &Job,
    ) -> PyResult<(TreeArrays<'py>, Floats<'py>, Vec<TreeArrays<'py>>)> {
        let search = search.build()?.comparing_trials(&self.0);
        let trial = |(index, cost, tree): (_, _, Option<Tree>)| {
            Ok(Trial { index, cost, modules: tree.map(|tree| tree.build()).transpose()? })
        };
        let trials = trials.map(|all| all.into_iter().map(trial).collect::<PyResult<_>>());
        let trials = trials.transpose()?;
        let found = job.run(py, |control| match trials {
            Some(trials) => search.conclude(&self.0, trials, control),
            None => search.run(&self.0, control),
        })?;
        let kept = found.kept.iter().map(|it| tree_arrays(py, it)).collect();
        Ok((tree_arrays(py, &found.hierarchy), found.scores.into_pyarray(py), kept))
    }

    fn search_share<'py>(
        &self,
        py: Python<'py>,
        search: SearchArguments<'_>,
        share: usize,
        shares: usize,
        job: &Job,
    ) -> PyResult<Vec<(usize, f64, Option<TreeArrays<'py>>)>> {
        let search = search.build()?.comparing_trials(&self.0);
        let trials = job.run(py, |control| search.run_share(&self.0, share, shares, control))?;
        let arrays = |it: Trial| (it.index, it.cost, it.modules.map(|tree| tree_arrays(py, &tree)));
        Ok(trials.into_iter().map(arrays).collect())
    }
}

#[pyfunction]
fn best(objective: Options, scores: Vec<f64>) -> PyResult<Option<usize>> {
    Ok(objective.build::<Objective>().map_err(exception)?.best(&scores))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<Flow>()?;
    module.add_function(wrap_pyfunction!(best, module)?)
}
