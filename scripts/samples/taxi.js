// Made-up taxi trips, in the columns of New York's 2018 yellow-cab records. No row describes a real trip.
import { dice } from "./dice.js";

const JANUARY_2018 = Date.UTC(2018, 0, 1) / 1000;
const AIRPORT_ZONE = 132;
const AIRPORT_FARE = 52;

/** The relative number of trips, and the usual speed in miles an hour, from midnight on. */
const DEMAND = [
  30, 21, 15, 11, 9, 10, 23, 39, 47, 47, 46, 48, 51, 51, 54, 55, 51, 58, 66, 62, 56, 55, 51, 41,
];
const SPEED = [15, 16, 16, 17, 19, 20, 16, 12, 10, 9, 9, 9, 9, 10, 9, 9, 10, 10, 10, 11, 12, 13, 13, 14];

const cents = (amount) => Math.round(amount * 100) / 100;
const timestamp = (seconds) => new Date(seconds * 1000).toISOString().slice(0, 19).replace("T", " ");

/** Most who pay by card press one of the screen's percentages; some leave a round sum, or nothing. */
function cardTip(random, bill, isNight) {
  if (random.chance(isNight ? 0.06 : 0.03)) return 0;
  if (random.chance(0.25)) return Math.max(1, Math.round(random.logNormal(0.12 * bill, 0.3)));
  return cents(bill * [0.2, 0.25, 0.3][random.weighted([82, 13, 5])]);
}

function trip(random) {
  const day = random.below(31);
  const hour = random.weighted(DEMAND);
  const isWeekend = day % 7 >= 5;
  const isNight = hour >= 20 || hour < 6;
  const isAirport = random.chance(0.025);
  const start = JANUARY_2018 + 3600 * (24 * day + hour) + random.below(3600);

  const miles = cents(isAirport ? random.logNormal(17.5, 0.08) : random.logNormal(1.6, 0.8));
  const speed = random.logNormal(SPEED[hour] * (isWeekend ? 1.15 : 1) * (miles / 1.6) ** 0.28, 0.22);
  const seconds = Math.round((3600 * miles) / speed);
  const fare = isAirport ? AIRPORT_FARE : 2.5 + Math.round(4 * miles + seconds / 95) / 2;
  const extra = isAirport ? 0 : isNight ? 0.5 : !isWeekend && hour >= 16 ? 1 : 0;
  const tolls = random.chance(isAirport ? 0.75 : miles > 7 ? 0.35 : 0.005) ? 5.76 : 0;
  const bill = fare + extra + 0.5 + tolls + 0.3;
  // Card, cash, no charge, dispute. As in the real records, only a card's tip is known.
  const payment = 1 + random.weighted([fare > 15 ? 780 : 690, 290, 5, 2]);
  const tip = payment === 1 ? cardTip(random, bill, isNight) : 0;

  // Faults of the meter, for the experiment's filter to find.
  const sign = payment > 2 && random.chance(0.2) ? -1 : 1;
  return {
    vendor_id: random.chance(0.44) ? 1 : 2,
    pickup_datetime: timestamp(start),
    dropoff_datetime: timestamp(start + (random.chance(0.002) ? 86_000 : seconds)),
    passenger_count: random.weighted([7, 713, 145, 40, 19, 47, 29]),
    trip_distance: random.chance(0.006) ? 0 : miles,
    rate_code_id: isAirport ? 2 : 1,
    store_and_fwd_flag: random.chance(0.004) ? "Y" : "N",
    pickup_location_id: isAirport ? AIRPORT_ZONE : 1 + random.below(263),
    dropoff_location_id: 1 + random.below(263),
    payment_type: payment,
    fare_amount: sign * fare,
    extra: sign * extra,
    mta_tax: sign * 0.5,
    tip_amount: tip,
    tolls_amount: sign * tolls,
    improvement_surcharge: sign * 0.3,
    total_amount: cents(sign * bill + tip),
    congestion_surcharge: null,
  };
}

export function taxiTrips(count, seed) {
  const random = dice(seed);
  return Array.from({ length: count }, () => trip(random));
}
