// Links that released playgrounds have made, each with what it must show or with two answers.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./browser.js";

const path = join(root, "../shared/cases/links.json");
if (!existsSync(path)) {
  assert(!process.env.LEXGEN_REQUIRE_DATA, `${path} is missing`);
  console.log("skipped: ../shared/cases/links.json is missing");
}

const ofVersion2 = [
  { fragment: "#v2=eJyrVioqzUktVrJS8kvMTVWwVYhO1K06vCRWOyavODuzACSgEKuko1SSWlECVFRVfnhbTprCh_nLGmLylGoBnVUWmg.end", rules: "Name = [a-zä]+\nskip = [ ]", text: "zwölf 🦀\n" },
  { fragment: "#v2=eJxdzVEKwjAMBuCrlDz4lIduTFAv4JMnSPtQtNOx0krbwUA8i7fwAruYaRWEESjpl5_kAdmkEQ5wjMt7edkojEtCio242mguFhBScFMegucQtdjz3CJRt8NGI3V7bNbFvJUrYiOJfnLut6G0VatRSUlsi3yBPyj_SApyGK1XgApOJp9vteNH6lVYs9-j7YeZp_WYhucHZOlDrg.end", task: "Größer als 0 & gerade", right: "[1-9][0-9]*[02468]|[2468]", wrong: "[0-9]*[02468]" },
];

export const releasedLinks = [...(existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : []), ...ofVersion2];
