//! The graph whose edges are the products of a problem.

use crate::propose::context::Demand;
use crate::trusted::model::{Op, Problem};
use crate::trusted::rules::cut::Products;
use crate::trusted::rules::envelope::Side;

/// A product, as one of its factors sees it.
#[derive(Clone, Copy)]
pub struct Edge {
    pub other: usize,
    pub product: usize,
    /// Whether the model pushes it down, and up.
    needs: [bool; 2],
}

impl Edge {
    pub fn needs(self, side: Side) -> bool {
        self.needs[side as usize]
    }
}

pub struct ProductGraph {
    pub products: Products,
    /// For each column, its products with other columns.
    pub edges: Vec<Vec<Edge>>,
    /// The columns that have any.
    pub factors: Vec<usize>,
}

impl ProductGraph {
    pub fn new(problem: &Problem, demand: &Demand) -> Self {
        let mut edges = vec![Vec::new(); problem.columns.len()];
        for (product, op) in problem.definitions() {
            if let Op::Product(a, b) = *op
                && a != b
            {
                let needs = Side::BOTH.map(|side| demand.needs(product, side));
                edges[a].push(Edge { other: b, product, needs });
                edges[b].push(Edge { other: a, product, needs });
            }
        }
        let factors = (0..edges.len()).filter(|column| !edges[*column].is_empty()).collect();
        Self { products: Products::new(problem), edges, factors }
    }
}
