"use strict";

const fs = require("node:fs");
const path = require("node:path");

/** @param {string} file */
function isExecutable(file) {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

/**
 * The absolute path of the executable that a setting names. A bare name is sought only in the
 * absolute folders of the PATH: the system would also try the current folder, which is the
 * workspace's, and may hold anyone's files.
 *
 * @param {string} setting
 * @param {{workspace?: string, searchPath?: string, platform: string}} surroundings
 * @returns {string | undefined}
 */
function locate(setting, { workspace = "", searchPath = "", platform }) {
  const isBare = path.basename(setting) === setting;
  const folders = isBare ? searchPath.replaceAll('"', "").split(path.delimiter) : [workspace];
  const places = path.isAbsolute(setting)
    ? [setting]
    : folders.filter((folder) => path.isAbsolute(folder)).map((folder) => path.join(folder, setting));
  const endings = platform === "win32" ? [".exe", ""] : [""];
  return places.flatMap((place) => endings.map((ending) => place + ending)).find(isExecutable);
}

/**
 * The executable that the package of an extension carries, if it is one for this system.
 *
 * @param {string} extensionFolder
 * @param {string} platform
 * @returns {string | undefined}
 */
function bundled(extensionFolder, platform) {
  const file = path.join(extensionFolder, "bin", platform === "win32" ? "ratpas.exe" : "ratpas");
  try {
    // Not every way to unpack an extension keeps its modes.
    if (!isExecutable(file)) fs.chmodSync(file, 0o755);
    return file;
  } catch {
    return undefined;
  }
}

module.exports = { bundled, locate };
