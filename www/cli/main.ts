#!/usr/bin/env node
// The command line. Bad input gives a message and exit status 2.

import { version } from "../../package.json";
import { inputError, isInputError, messageOf } from "../engine/problem.js";
import { drillCommand } from "./drill.js";
import { FLAG_FOR, HELP } from "./help.js";
import { locateCommand } from "./locate.js";
import { placeCommand } from "./place.js";
import { serveCommand } from "./serve.js";
import { printable } from "./terminal.js";

async function main([command, ...args]: string[]): Promise<void> {
  if ([command, ...args].some((arg) => arg === "--help" || arg === "-h") || command === "help") console.log(HELP);
  else if (command === "--version") console.log(version);
  else if (command === "locate") await locateCommand(args);
  else if (command === "drill") await drillCommand(args);
  else if (command === "place") await placeCommand(args);
  else if (command === "serve") await serveCommand(args);
  else throw inputError(`${command ? `There is no command "${command}".` : "Give a command."}\n\n${HELP}`);
}

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));

main(process.argv.slice(2)).catch((error: unknown) => {
  const isBadFlag = error instanceof Error && "code" in error && String(error.code).startsWith("ERR_PARSE_ARGS");
  if (!isInputError(error) && !isBadFlag) throw error;
  const hint = isInputError(error) ? error.question && ` Give ${FLAG_FOR[error.question]}.` : "\nSee headwater --help.";
  console.error(`headwater: ${messageOf(error).split("\n").map(printable).join("\n")}${hint ?? ""}`);
  process.exitCode = 2;
});
