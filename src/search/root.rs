//! What the search of the root leaves for the workers.

use std::sync::Arc;

use crate::trusted::proof::Fact;
use crate::trusted::rules::Domain;
use crate::trusted::rules::cut::Implications;

/// The root domain and the rows that hold on all of it: what a new worker starts from.
#[derive(Clone)]
pub struct Root {
    pub domain: Domain,
    pub facts: Vec<Arc<Fact>>,
    /// Rows for propagation alone, and what probing found.
    pub lemmas: Vec<Arc<Fact>>,
    pub implications: Option<Arc<Implications>>,
}

impl Root {
    /// With the problem's own rows.
    pub fn stated(domain: Domain) -> Self {
        Self {
            facts: Fact::stated(domain.problem()).map(Arc::new).collect(),
            domain,
            lemmas: Vec::new(),
            implications: None,
        }
    }
}

/// The facts and multipliers that bounded the root. Each better cutoff makes them fix more columns.
#[derive(Clone)]
pub struct RootDuals {
    pub facts: Vec<Arc<Fact>>,
    pub multipliers: Vec<f64>,
}
