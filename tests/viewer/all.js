// One process, so that one browser serves all tests.

import "./looking.js";
import "./exploring.js";
import "./neighbors.js";
import "./history.js";
import "./working.js";
import "./following.js";
import "./random.js";
