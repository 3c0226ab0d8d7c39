/** The saved forecast, which a project holds. */
import { pack, unpack } from "../base/pack.ts";
import { joinParts, openParts, zipPart } from "../base/parts-file.ts";
import { validate } from "../base/validate.ts";
import { resultSchema, type ForecastResult } from "./result.ts";

const FORECAST_FORMAT = { noun: "forecast", format: "tabfit-forecast", version: 1 };

export async function forecastToFile(result: ForecastResult): Promise<Blob> {
  return joinParts(FORECAST_FORMAT, [await zipPart(pack(result))]);
}

export async function forecastFromFile(file: Blob): Promise<ForecastResult> {
  const { part } = await openParts(file, FORECAST_FORMAT);
  return validate(resultSchema, await part(0, unpack), "The forecast file");
}
