// Quoting for Windows, where a program gets one string and splits it itself, and a batch file is read by cmd.exe.

const SPECIAL_TO_CMD = /[()[\]%!^"`<>&|;, *?]/g;

function escaped(text) {
  return text.replace(SPECIAL_TO_CMD, "^$&");
}

/** Backslashes are literal to a program, except before a quote. */
function quoted(argument) {
  return `"${argument.replace(/(\\*)"/g, '$1$1\\"').replace(/(\\*)$/, "$1$1")}"`;
}

/** What follows `cmd /d /s /c`. cmd reads the arguments twice: here, and where the batch file passes on its `%*`. */
export function batchCommand(file, args) {
  return `"${[escaped(file), ...args.map((argument) => escaped(escaped(quoted(argument))))].join(" ")}"`;
}
