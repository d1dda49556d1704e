import { render } from "preact";
import { App } from "./App.jsx";
import { followLink } from "./links.js";
import { start } from "./session.js";
import { watchPlugin } from "./workbench.js";
import "./styles/theme.css";
import "./styles/layout.css";
import "./styles/controls.css";
import "./styles/editor.css";
import "./styles/results.css";
import "./styles/stepping.css";
import "./styles/memory.css";
import "./styles/stages.css";
import "./styles/diagrams.css";
import "./styles/reference.css";
import "./styles/blocks.css";

render(<App />, document.getElementById("app"));
start().then((listed) => {
  if (listed?.workbench) watchPlugin();
  addEventListener("hashchange", followLink);
  followLink();
});
