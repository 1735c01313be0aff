//! A model, and the statements that built it.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use surebound::tools::log::Size;
use surebound::{Bounds, BuildError, Expr, Floats, Format, ReadOptions, Relation, sum};

use crate::expr::{Constraint, Var};
use crate::names::Names;
use crate::number::{bounds, operand};
use crate::solve::Settings;
use crate::value_error;

type Values<'py> = Vec<Bound<'py, PyAny>>;

/// A statement with its floats still unread.
enum Statement {
    Bounds(surebound::Var, Bounds),
    AllowZero(surebound::Var),
    Constraint(usize, Relation),
}

#[pyclass(module = "surebound._native")]
pub struct Model {
    /// A running solve shares it, so another thread may go on editing.
    model: Arc<surebound::Model>,
    /// Kept while floats are read exactly, for [`Self::with_decimals`].
    journal: Option<Vec<Statement>>,
    names: Names,
}

impl Model {
    /// The model as it is now, with no borrow held.
    pub fn share(this: &Bound<'_, Self>) -> PyResult<Arc<surebound::Model>> {
        Ok(this.try_borrow()?.model.clone())
    }

    fn edit(&mut self) -> &mut surebound::Model {
        Arc::make_mut(&mut self.model)
    }

    fn note(&mut self, statement: Statement) {
        if let Some(journal) = &mut self.journal {
            journal.push(statement);
        }
    }

    fn add_relation(&mut self, relation: Relation) -> Result<(), BuildError> {
        let index = self.model.constraint_count();
        self.edit().constrain(relation.clone())?;
        self.note(Statement::Constraint(index, relation));
        Ok(())
    }

    fn around(mut model: surebound::Model, floats: Floats) -> Self {
        model.set_floats(floats);
        Self { model: Arc::new(model), journal: (floats == Floats::Exact).then(Vec::new), names: Names::default() }
    }
}

fn floats_called(name: &str) -> PyResult<Floats> {
    match name {
        "exact" => Ok(Floats::Exact),
        "decimal" => Ok(Floats::Decimal),
        "fractions" => Ok(Floats::Fractions),
        _ => Err(value_error(format!("floats cannot be {name:?}"))),
    }
}

#[pymethods]
impl Model {
    #[new]
    fn new(floats: &str) -> PyResult<Self> {
        Ok(Self::around(surebound::Model::new(), floats_called(floats)?))
    }

    /// The model in a file, and the reader's warnings.
    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf, floats: &str, infinity: Option<f64>) -> PyResult<(Self, Vec<String>)> {
        let floats = floats_called(floats)?;
        let options = ReadOptions::default().fractions(floats == Floats::Fractions);
        let options = infinity.into_iter().fold(options, ReadOptions::infinity);
        let parsed = py.detach(|| surebound::Model::read_with(path, &options)).map_err(value_error)?;
        Ok((Self::around(parsed.model, floats), parsed.warnings))
    }

    /// The text of the file that `path` names the format of, and the writer's warnings.
    fn export(&self, path: PathBuf) -> PyResult<(String, Vec<String>)> {
        let format = Format::of_path(path).ok_or_else(|| value_error("the name must end in .mps, .lp or .mod"))?;
        self.model.export(format).map(|written| (written.text, written.warnings)).map_err(value_error)
    }

    #[staticmethod]
    fn from_json(text: &str, floats: &str) -> PyResult<Self> {
        Ok(Self::around(serde_json::from_str(text).map_err(value_error)?, floats_called(floats)?))
    }

    fn to_json(&self) -> PyResult<String> {
        serde_json::to_string(&*self.model).map_err(value_error)
    }

    fn declare(
        &mut self,
        name: &str,
        lower: &Bound<'_, PyAny>,
        upper: &Bound<'_, PyAny>,
        integer: bool,
    ) -> PyResult<Py<Var>> {
        let range = bounds(lower, upper)?;
        let add = if integer { surebound::Model::integer } else { surebound::Model::continuous };
        let handle = add(self.edit(), name, range.clone()).map_err(value_error)?;
        self.note(Statement::Bounds(handle, range));
        Var::create(lower.py(), self.model.name_of(handle).unwrap_or(name), handle, &self.names)
    }

    fn set_bounds(&mut self, variable: &Var, lower: &Bound<'_, PyAny>, upper: &Bound<'_, PyAny>) -> PyResult<()> {
        let range = bounds(lower, upper)?;
        self.edit().set_bounds(variable.handle, range.clone()).map_err(value_error)?;
        self.note(Statement::Bounds(variable.handle, range));
        Ok(())
    }

    fn allow_zero(&mut self, variable: &Var) -> PyResult<()> {
        self.edit().allow_zero(variable.handle).map_err(value_error)?;
        self.note(Statement::AllowZero(variable.handle));
        Ok(())
    }

    fn constrain(&mut self, constraint: &Constraint, name: &str) -> PyResult<()> {
        self.add_relation(constraint.relation()?.named(name)).map_err(value_error)
    }

    /// Adds the rows of a matrix in compressed sparse row form, whose columns are the model's variables.
    fn constrain_rows(
        &mut self,
        starts: Vec<usize>,
        columns: Vec<usize>,
        values: Values<'_>,
        sides: Vec<(Bound<'_, PyAny>, Bound<'_, PyAny>)>,
    ) -> PyResult<()> {
        let variables: Vec<_> = self.model.vars().map(|(_, variable)| variable).collect();
        let malformed = || value_error("the sparse matrix has an index out of range");
        for (row, (lower, upper)) in sides.iter().enumerate() {
            let &[first, end] = starts.get(row..row + 2).ok_or_else(malformed)? else { return Err(malformed()) };
            let (columns, values) = columns.get(first..end).zip(values.get(first..end)).ok_or_else(malformed)?;
            let term =
                |(column, value): (&usize, _)| Ok(operand(value)? * variables.get(*column).ok_or_else(malformed)?);
            let body = sum(columns.iter().zip(values).map(term).collect::<PyResult<Vec<Expr>>>()?);
            let added = self.add_relation(body.within(bounds(lower, upper)?));
            added.map_err(|error| value_error(format!("row {row}: {error}")))?;
        }
        Ok(())
    }

    fn optimize(&mut self, objective: &Bound<'_, PyAny>, maximize: bool) -> PyResult<()> {
        let set = if maximize { surebound::Model::maximize } else { surebound::Model::minimize };
        set(self.edit(), operand(objective)?).map_err(value_error)
    }

    fn variables(&self, py: Python<'_>) -> PyResult<Vec<Py<Var>>> {
        self.model.vars().map(|(name, handle)| Var::create(py, name, handle, &self.names)).collect()
    }

    fn find(&self, py: Python<'_>, name: &str) -> PyResult<Option<Py<Var>>> {
        self.model.var(name).map(|handle| Var::create(py, name, handle, &self.names)).transpose()
    }

    fn owns(&self, variable: &Var) -> bool {
        self.model.name_of(variable.handle).is_some()
    }

    /// Each number that was read as a fraction: as it was written, and the fraction.
    fn fractions(&self) -> Vec<(String, String)> {
        self.model.fractions().into_iter().map(|each| (each.written, each.exact.to_string())).collect()
    }

    /// How many variables and constraints there are.
    fn size(&self) -> (usize, usize) {
        (self.model.vars().len(), self.model.constraint_count())
    }

    fn maximizes(&self) -> bool {
        self.model.sense() == surebound::Sense::Maximize
    }

    /// Its counts of variables, constraints and so on, in words.
    fn describe_size(&self) -> String {
        Size::of(&self.model).to_string()
    }

    /// The model with each float of its bounds and constraints read as its shortest decimal, if that is another model.
    fn with_decimals(&self) -> PyResult<Option<Self>> {
        let Some(journal) = self.journal.as_ref().filter(|journal| !journal.is_empty()) else { return Ok(None) };
        let mut twin = Self::around((*self.model).clone(), Floats::Decimal);
        let restate = |statement: &Statement| match statement {
            Statement::Bounds(variable, range) => twin.edit().set_bounds(*variable, range.clone()),
            Statement::AllowZero(variable) => twin.edit().allow_zero(*variable),
            Statement::Constraint(index, relation) => twin.edit().restate(*index, relation.clone()),
        };
        journal.iter().try_for_each(restate).map_err(value_error)?;
        Ok((!twin.model.is_constrained_like(&self.model)).then_some(twin))
    }

    /// The result as JSON, and the exception that stopped the search, if one did.
    fn solve(this: &Bound<'_, Self>, settings: Settings<'_>) -> PyResult<(String, Option<PyErr>)> {
        crate::solve::solve(this.py(), &*Self::share(this)?, settings)
    }
}
