//! The tests of the whole product, in one binary because each binary takes long to link.

mod browser;
mod command_line;
mod conversion;
mod encodings;
mod explanations;
mod formatting;
mod free_pascal;
mod generator;
mod iso;
mod language;
mod language_server;
mod limits;
mod manual;
mod marking;
mod mistakes;
mod modules;
mod post_mortem;
mod properties;
mod safe_files;
mod samples;
mod support;
mod translation;
mod typed_files;
mod views;
mod warnings;
