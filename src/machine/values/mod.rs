//! The heap, strings, dynamic arrays, sets and variants.

pub mod addresses;
pub mod arithmetic;
pub mod arrays;
pub mod blocks;
pub mod heap;
pub mod images;
pub mod operations;
mod overlays;
pub mod pins;
pub mod ref_counts;
pub mod sets;
pub mod texts;
pub mod variants;
mod walk;
