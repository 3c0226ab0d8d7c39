/** The start page's samples. scripts/samples/ makes their files. */
import {
  Bird,
  Car,
  CarTaxiFront,
  MessageSquareText,
  Plane,
  Umbrella,
  ScanSearch,
  Shapes,
  TrendingUp,
  Users,
  type LucideIcon,
} from "lucide-react";
import type { Experiment } from "../../src/experiment/spec/schema.ts";
import { derive, experimentOf, keep, makeSteps, RAW_TAXI_TIP_AMOUNT } from "./recipes.ts";

export interface Sample {
  icon: LucideIcon;
  title: string;
  question: string;
  kind: string;
  rowCount: number;
  file: string;
  /** A table that the experiment joins. */
  joins?: { name: string; file: string };
  /** Absent for synthetic rows. */
  source?: { title: string; url: string };
  experiment: Experiment;
}

export const SAMPLES: readonly Sample[] = [
  {
    icon: Car,
    title: "Cars",
    question: "How many miles will a car go on a gallon?",
    kind: "Regression",
    rowCount: 406,
    file: "cars.csv",
    source: { title: "StatLib Datasets Archive", url: "http://lib.stat.cmu.edu/datasets/" },
    experiment: experimentOf({
      name: "Cars",
      prepare: [
        { step: "dropMissing", columns: ["Miles_per_Gallon"] },
        ...makeSteps("Name"),
        derive("Year", "year(Year)"),
        { step: "rename", column: "Year", to: "Model_Year" },
      ],
      target: "Miles_per_Gallon",
      exclude: ["Name"],
    }),
  },
  {
    icon: Bird,
    title: "Penguins",
    question: "Which species has these measurements?",
    kind: "3 classes",
    rowCount: 344,
    file: "penguins.csv",
    source: { title: "Palmer Station Antarctica LTER", url: "https://pallter.marine.rutgers.edu/" },
    experiment: experimentOf({
      name: "Penguins",
      prepare: [keep("`Body Mass (g)` IS NOT NULL"), derive("Sex", "nullif(Sex, '.')")],
      target: "Species",
      // Two of the species were measured on one island each, which says where the survey went.
      exclude: ["Island"],
    }),
  },
  {
    icon: Plane,
    title: "Flights",
    question: "Will a flight that leaves now be 15 minutes late?",
    kind: "2 classes",
    rowCount: 200_000,
    file: "flights.csv",
    source: { title: "U.S. Bureau of Transportation Statistics", url: "https://www.transtats.bts.gov/" },
    experiment: experimentOf({
      name: "Flights",
      prepare: [derive("late", "CASE WHEN delay >= 15 THEN 1 ELSE 0 END")],
      target: "late",
      features: ["distance", "time"],
      validation: { folds: 3 },
    }),
  },
  {
    icon: TrendingUp,
    title: "Unemployment",
    question: "How many will be out of work in each industry next year?",
    kind: "Forecast",
    rowCount: 1708,
    file: "unemployment.csv",
    source: { title: "U.S. Bureau of Labor Statistics", url: "https://www.bls.gov/web/empsit/cpseea31.htm" },
    experiment: experimentOf({
      name: "Unemployment",
      target: "unemployed_thousands",
      forecast: { horizon: 12 },
    }),
  },
  {
    icon: CarTaxiFront,
    title: "Taxi trips",
    question: "How much will a passenger tip by card?",
    kind: "Regression",
    rowCount: 50_000,
    file: "synthetic-taxi.csv",
    experiment: { ...RAW_TAXI_TIP_AMOUNT, name: "Synthetic taxi tips", validation: { folds: 3 } },
  },
  {
    icon: Umbrella,
    title: "Insurance claims",
    question: "How many claims will a policy have?",
    kind: "Counts",
    rowCount: 10_000,
    file: "synthetic-claims.csv",
    experiment: experimentOf({
      name: "Synthetic motor claims",
      target: "claims",
      exposureColumn: "exposure",
    }),
  },
  {
    icon: Users,
    title: "Customers",
    question: "Going by their orders so far, who will stop buying?",
    kind: "Two tables",
    rowCount: 1000,
    file: "synthetic-customers.csv",
    joins: { name: "orders", file: "synthetic-orders.csv" },
    experiment: experimentOf({
      name: "Synthetic customers and orders",
      prepare: [{ step: "join", table: "orders", on: ["customer"] }],
      target: "lapsed",
    }),
  },
  {
    icon: MessageSquareText,
    title: "Reviews",
    question: "Would a guest who writes this come back?",
    kind: "Free text",
    rowCount: 3000,
    file: "synthetic-reviews.csv",
    experiment: experimentOf({ name: "Synthetic hotel reviews", target: "would_return" }),
  },
  {
    icon: Shapes,
    title: "Shoppers",
    question: "What kinds of shopper are there?",
    kind: "Groups",
    rowCount: 2000,
    file: "synthetic-shoppers.csv",
    experiment: experimentOf({ name: "Synthetic shoppers", task: "clusters" }),
  },
  {
    icon: ScanSearch,
    title: "Expenses",
    question: "Which payments deserve a second look?",
    kind: "Unusual rows",
    rowCount: 3000,
    file: "synthetic-expenses.csv",
    experiment: experimentOf({ name: "Synthetic expenses", task: "outliers" }),
  },
];
