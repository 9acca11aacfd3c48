// One process runs every suite: see fixture.js.
import "./team.js";
import "./leaderboard.js";
import "./submission.js";
import "./playground.js";
import "./organiser.js";
import "./site.js";
