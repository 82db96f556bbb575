// One process, so that one browser serves all tests.

import "./index.js";
import "./drawio.js";
import "./mermaid.js";
