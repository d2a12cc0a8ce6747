//! Prints Ratpas.
