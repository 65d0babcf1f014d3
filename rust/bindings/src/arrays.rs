//! NumPy arrays as the crate's vectors, columns and hierarchies, and back.

use std::panic::AssertUnwindSafe;

use eddies::Hierarchy;
use eddies::internal::{Column, Weights};
use numpy::{Element, PyArray1, PyReadonlyArray1, PyUntypedArrayMethods};
use pyo3::prelude::*;

use crate::job::exception;

/// Stands for "no id" in an array of ids.
pub const NONE: u32 = u32::MAX;

pub type Array<'py, T> = PyReadonlyArray1<'py, T>;
pub type Ids<'py> = Bound<'py, PyArray1<u32>>;
pub type Floats<'py> = Bound<'py, PyArray1<f64>>;

pub fn copy<T: Element + Copy>(array: &Array<'_, T>) -> Vec<T> {
    array.as_array().to_vec()
}

/// The memory of an array, which the reference to the array keeps alive.
struct Shared<T: 'static> {
    items: &'static [T],
    _array: AssertUnwindSafe<Py<PyAny>>,
}

impl<T> AsRef<[T]> for Shared<T> {
    fn as_ref(&self) -> &[T] {
        self.items
    }
}

/// An array of some data, without a copy where it is contiguous.
pub fn share<T>(array: &Array<'_, T>) -> Column<T>
where
    T: Element + Copy + std::panic::RefUnwindSafe + std::panic::UnwindSafe + 'static,
{
    let Ok(items) = array.as_slice() else { return Column::new(copy(array)) };
    // SAFETY: the slice is lent only for as long as `Shared` holds the array. The arrays of data
    // are private to the package, which never writes to them or resizes them.
    let items = unsafe { std::slice::from_raw_parts(items.as_ptr(), items.len()) };
    Column::new(Shared { items, _array: AssertUnwindSafe(array.as_any().clone().unbind()) })
}

/// Unweighted data holds a single 1 with a stride of 0.
pub fn weights(array: &Array<'_, f64>) -> Weights {
    if array.strides() == [0] && array.get(0) == Some(&1.0) {
        return Weights::ones(array.len());
    }
    Weights::new(share(array))
}

pub fn optional_ids(py: Python<'_>, ids: impl Iterator<Item = Option<u32>>) -> Ids<'_> {
    PyArray1::from_iter(py, ids.map(|id| id.unwrap_or(NONE)))
}

/// `(module_of, parents)`
#[derive(FromPyObject)]
pub struct Tree<'py>(Array<'py, u32>, Array<'py, u32>);

impl Tree<'_> {
    pub fn build(&self) -> PyResult<Hierarchy> {
        let parents = copy(&self.1).into_iter().map(|parent| (parent != NONE).then_some(parent));
        Hierarchy::new(copy(&self.0), parents.collect()).map_err(exception)
    }
}

pub type TreeArrays<'py> = (Ids<'py>, Ids<'py>);

pub fn tree_arrays<'py>(py: Python<'py>, hierarchy: &Hierarchy) -> TreeArrays<'py> {
    (PyArray1::from_slice(py, hierarchy.modules()), optional_ids(py, hierarchy.parents()))
}
