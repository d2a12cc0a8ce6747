//! The tests of the whole product, in one binary because each binary takes long to link.

mod architecture;
mod command_line;
mod conversion;
#[path = "../dap_client/mod.rs"]
mod dap_client;
mod debugger;
mod encodings;
mod explanations;
mod fixing;
mod formatting;
mod fpc_dialect;
mod generator;
mod grading;
mod iso;
mod language_server;
mod library;
mod limits;
mod lists;
#[path = "../lsp_client/mod.rs"]
mod lsp_client;
mod manual;
mod mistakes;
mod modules;
mod native;
mod notation;
mod post_mortem;
mod properties;
mod ratpas_and_clang;
mod released_api;
mod resuming;
mod safe_files;
mod samples;
mod support;
mod trace_page;
mod translation;
mod typed_files;
mod unwinding;
mod values;
mod views;
mod warnings;
