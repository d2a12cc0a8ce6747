//! The manual's lines for Neovim, in Neovim.

use std::path::Path;
use std::time::Duration;

use crate::support::{fenced_blocks, folder_with, project_path, read};

const SESSION: &str = r#"
local function await(condition)
  if not vim.wait(30000, condition) then vim.cmd("cquit") end
end
local function has_message() return #vim.diagnostic.get(0) == 1 end
vim.cmd("edit a.rat")
await(has_message)
local first = client
vim.lsp.get_client_by_id(first).stop(true)
await(function() return not vim.lsp.get_client_by_id(first) and not has_message() end)
vim.cmd("write")
await(has_message)
vim.cmd("quitall")
"#;

#[test]
#[ignore = "needs nvim"]
fn neovim_shows_messages_and_restarts_a_server_that_has_stopped() {
    let manual = read(&project_path("docs/editors.md"));
    let (_, setup) = fenced_blocks(&manual).into_iter().find(|&(kind, _)| kind == "lua").unwrap();
    let folder =
        folder_with(&[("a.rat", "write (x)"), ("session.lua", &format!("{setup}{SESSION}"))]);
    let ours = Path::new(env!("CARGO_BIN_EXE_ratpas")).parent().unwrap().to_owned();
    let others = std::env::var_os("PATH").unwrap();
    let search_path = [ours].into_iter().chain(std::env::split_paths(&others));
    assert_cmd::Command::new("nvim")
        .args(["--headless", "--clean", "-n", "-c", "luafile session.lua", "-c", "cquit"])
        .env("PATH", std::env::join_paths(search_path).unwrap())
        .current_dir(&folder)
        .timeout(Duration::from_secs(120))
        .assert()
        .success();
}
