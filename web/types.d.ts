// Types for the checker alone. This file is not served.

/** What may stand inside an element. A string is always text, and the empty values are skipped. */
type Child = Node | string | number | false | null | undefined | Child[];

/** What a page is rendered for. */
interface Visit {
  /** The placeholders of its route, in order. */
  params: string[];
  query: URLSearchParams;
  /** Aborted when the reader leaves. */
  signal: AbortSignal;
}

/** A route as its depot and then the nodes visited, without the return. */
type Route = number[];

/** The parts of the API's replies that the pages read. See GET /v1/openapi.json. */
declare namespace Api {
  type ProblemName = "opswtw" | "optw" | "cop" | "ctop" | "llrp";
  type Mode = "tour" | "replay" | "live";
  type InstanceReference = string | { problem: string; n_nodes: number; seed: number };

  interface Team {
    id: number;
    name: string;
    created_at: string;
    disqualified: boolean;
    reason: string | null;
  }

  interface Me {
    role: "nobody" | "team" | "organiser";
    team: Team | null;
    registration: "invited" | "open";
  }

  interface Competition {
    id: string;
    title: string;
    event: string | null;
    description: string | null;
    problem: ProblemName;
    mode: Mode;
    state: "upcoming" | "open" | "closed";
    frozen: boolean;
    minimised: boolean;
    instance_count: number;
    exact: boolean;
    samples: number | null;
    skip: number;
    rng: string | null;
    seed: number | null;
    precision: number;
    counts: "best" | "last";
    opens_at: string | null;
    closes_at: string | null;
    frozen_at: string | null;
    daily_quota: number | null;
    total_quota: number | null;
    attempt_seconds: number;
    commitment: string | null;
    secret: string | null;
  }

  interface Member {
    name: string;
    n_nodes: number;
    best_known: number | null;
    bound: number | null;
  }

  interface Site {
    node: number;
    x: number | null;
    y: number | null;
    prize?: number;
    opens?: number;
    closes?: number;
    demand?: number;
    depot?: boolean;
  }

  interface Instance {
    problem: ProblemName;
    n_nodes: number;
    nodes: Site[];
    time_limit?: number;
    distances?: number[][];
    clusters?: { cluster: number; prize: number; nodes: number[] }[];
    vehicles?: number;
    capacity?: number;
    max_duration?: number | null;
    max_depots?: number;
  }

  interface SizeScore {
    n_nodes: number;
    score: number | null;
  }

  interface Scored {
    team: string;
    team_id: number;
    score: number;
    stderr: number | null;
    covered: number;
    submitted_at: string;
    by_size: SizeScore[];
  }

  interface Entry extends Scored {
    rank: number;
    submission: number;
    submissions: number;
    tied_with_next: boolean;
    gap_percent: number | null;
    bound_gap: number | null;
    beyond_bound: boolean;
  }

  interface Reference {
    name: string;
    score: number;
    source?: string | null;
    by_size?: SizeScore[];
  }

  interface Leaderboard {
    precision: number;
    minimised: boolean;
    instance_count: number;
    frozen: boolean;
    bound: number | null;
    best_known: number | null;
    entries: Entry[];
    references: Reference[];
  }

  interface TeamHistory {
    team: string;
    team_id: number;
    points: { submitted_at: string; score: number }[];
  }

  interface SubmissionSummary extends Scored {
    id: number;
    competition: string;
    disqualified: boolean;
    reason: string | null;
  }

  interface InstanceScore {
    name: string;
    n_nodes: number;
    score: number;
    stderr: number | null;
    best_known: number | null;
    gap_percent: number | null;
  }

  interface Submission extends SubmissionSummary {
    instances: InstanceScore[];
  }

  interface Step {
    tour_time: number;
    reward: number;
    penalty: number;
    violation: number;
  }

  interface PlayedEpisode {
    score: number;
    tour: number[];
    tour_time: number[];
    reward: number[];
    penalty: number[];
    violation: number[];
  }

  interface Solution extends InstanceScore {
    routes?: number[][];
    episodes?: PlayedEpisode[];
  }

  interface Arrival {
    node: number;
    late_probability: number;
    wait_probability: number;
    mean_arrival: number;
    earliest_arrival: number;
    latest_arrival: number;
  }

  interface Expectation {
    score: number;
    reward: number;
    penalty: number;
    tour_time: number;
    overtime_probability: number;
    nodes: Arrival[];
  }

  interface Verdict {
    score: number;
    feasible: boolean;
    violations: { node: number | null; message: string }[];
  }

  interface InstanceDifference {
    name: string;
    a: number;
    b: number;
    difference: number;
  }

  interface Comparison {
    a: SubmissionSummary;
    b: SubmissionSummary;
    difference: number;
    interval: [number, number] | null;
    method: "exact" | "paired" | "independent";
    significant: boolean;
    instance_difference: number | null;
    instance_interval: [number, number] | null;
    wins: { a: number; b: number; ties: number };
    instances: InstanceDifference[];
  }

  interface Quota {
    daily_quota: number | null;
    daily_used: number;
    daily_left: number | null;
    resets_at: string;
    total_quota: number | null;
    total_used: number;
    total_left: number | null;
  }

  interface Attempt {
    id: string;
    state: string;
    expires_at: string;
  }

  interface AuditEvent {
    id: number;
    at: string;
    actor: string;
    action: string;
    competition: string | null;
    detail: object;
  }
}

/** The parts of OpenAPI 3.1 that the server's document uses. */
declare namespace OpenApi {
  interface Schema {
    $ref?: string;
    type?: string | string[];
    enum?: unknown[];
    default?: unknown;
    description?: string;
    required?: string[];
    properties?: Record<string, Schema>;
    items?: Schema;
    allOf?: Schema[];
    oneOf?: Schema[];
  }

  interface Parameter {
    $ref?: string;
    name: string;
    in: string;
    required?: boolean;
    description?: string;
    schema: Schema;
  }

  interface Body {
    $ref?: string;
    description?: string;
    content?: Record<string, { schema?: Schema }>;
  }

  interface Operation {
    operationId: string;
    tags: string[];
    summary: string;
    description?: string;
    "x-access": string;
    parameters?: Parameter[];
    requestBody?: Body;
    responses: Record<string, Body>;
  }

  interface Document {
    info: { description: string };
    tags: { name: string }[];
    paths: Record<string, { parameters?: Parameter[] } & Record<string, Operation>>;
  }
}
