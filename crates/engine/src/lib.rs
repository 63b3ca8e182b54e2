//! The routing engine: solves the mixed capacitated arc routing problem, stated in integers.
//!
//! State a [`problem::Problem`], or read one from a published [`benchmark`] file, and hand it to
//! [`solver::solve`]. [`bound`] proves how far from the best a solution can be. The engine knows no
//! map, no table and no terminal.

pub mod benchmark;
pub mod bisection;
pub mod bound;
pub mod flows;
mod postman;
pub mod problem;
pub mod solver;
