// One process runs every test, so Chromium starts once.
import { after } from "node:test";
import { cleanUp } from "./harness.mjs";
import "./chain_page.mjs";
import "./every_mode.mjs";
import "./presentation.mjs";
import "./run_page.mjs";
import "./study_pages.mjs";
import "./timeline_page.mjs";

after(cleanUp);
