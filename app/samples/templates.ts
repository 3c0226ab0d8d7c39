/** Ready experiments for well-known files, offered when a file has their columns. */
import type { Experiment } from "../../src/experiment/spec/schema.ts";
import {
  derive,
  experimentOf,
  keep,
  makeSteps,
  RAW_TAXI_FEATURES,
  RAW_TAXI_TIP_AMOUNT,
  TRAFFIC_PERIOD,
} from "./recipes.ts";

export interface TemplateSet {
  /** Completes "This file has the columns of …". */
  subject: string;
  /** Those that the experiments read. */
  columns: readonly string[];
  experiments: readonly Experiment[];
}

const TRIP_COLUMNS = ["payment_type", "passenger_count", "trip_distance", "fare_amount", "tip_amount"];

/** Cash tips are not recorded, so every template keeps only card payments. */
const TIPPED = derive("tipped", "CASE WHEN tip_amount > 0 THEN 1 ELSE 0 END");

const JOINED_TAXI_STEPS = [
  keep(
    "passenger_count BETWEEN 1 AND 7",
    "trip_distance > 0",
    "trip_distance < 100",
    "trip_time_in_secs > 30",
    "trip_time_in_secs < 7200",
    "payment_type = 'CRD'",
  ),
  keep("fare_amount >= 1", "fare_amount < 150", "tip_amount >= 0", "tip_amount < 30"),
  TRAFFIC_PERIOD,
];

const JOINED_TAXI_FEATURES = [
  "pickup_hour",
  "traffic_period",
  "passenger_count",
  "trip_time_in_secs",
  "trip_distance",
  "fare_amount",
];

const ADULT_TARGET = ">50K,<=50K";

/** `fnlwgt` is left out: it is the survey's weight, and says nothing of the person. */
const ADULT_FEATURES = [
  "age",
  "workclass",
  "education-num",
  "marital-status",
  "occupation",
  "relationship",
  "race",
  "sex",
  "capital-gain",
  "capital-loss",
  "hours-per-week",
];

const AUTO_FEATURES = ["mpg", "cylinders", "displacement", "horsepower", "weight", "year", "origin"];

export const TEMPLATES: readonly TemplateSet[] = [
  {
    subject: "New York's taxi records",
    columns: [...TRIP_COLUMNS, "pickup_datetime", "dropoff_datetime", "rate_code_id"],
    experiments: [
      experimentOf({
        name: "Taxi tip or no tip",
        prepare: [...RAW_TAXI_TIP_AMOUNT.prepare!, TIPPED],
        target: "tipped",
        features: RAW_TAXI_FEATURES,
      }),
      RAW_TAXI_TIP_AMOUNT,
    ],
  },
  {
    subject: "New York's taxi trips joined to their fares",
    columns: [...TRIP_COLUMNS, "pickup_hour", "trip_time_in_secs"],
    experiments: [
      experimentOf({
        name: "Taxi tip or no tip",
        prepare: [...JOINED_TAXI_STEPS, TIPPED],
        target: "tipped",
        features: JOINED_TAXI_FEATURES,
        validation: { folds: 3 },
      }),
      experimentOf({
        name: "Taxi tip amount",
        prepare: JOINED_TAXI_STEPS,
        target: "tip_amount",
        features: JOINED_TAXI_FEATURES,
        validation: { folds: 3 },
      }),
    ],
  },
  {
    subject: "the Adult census data",
    columns: [...ADULT_FEATURES, ADULT_TARGET],
    experiments: [
      experimentOf({
        name: "Adult income",
        prepare: [{ step: "dropMissing" }],
        target: ADULT_TARGET,
        features: ADULT_FEATURES,
      }),
    ],
  },
  {
    subject: "the Auto data",
    columns: [...AUTO_FEATURES, "acceleration", "name"],
    experiments: [
      experimentOf({
        name: "Auto acceleration",
        prepare: [{ step: "dropMissing", columns: ["horsepower"] }, ...makeSteps("name")],
        target: "acceleration",
        features: [...AUTO_FEATURES, "make"],
        categorical: ["origin"],
        metric: "r2",
      }),
    ],
  },
];

export const templatesFor = (names: readonly string[]) =>
  TEMPLATES.find(({ columns }) => columns.every((column) => names.includes(column)));
