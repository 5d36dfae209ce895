// Times the live forecast of a portfolio of eight partitions on one one-slot worker and on two.
//
//   node tests/benchmarks/partitions.mjs DIR/loadforecast [MODEL]
import process from "node:process";
import { note, syntheticReadings, until, withCluster } from "./cluster.mjs";

const [PARTITIONS, METERS, DAYS] = [8, 2000, 35];
const model = process.argv[3] ?? "auto";

await withCluster({ LOADFORECAST_Worker__TrainingSlots: "1" }, async (cluster) => {
  await cluster.do("up 2");
  const idle = () => until(async () => (await cluster.query(`SELECT count(*) FROM "Jobs" WHERE "State" IN ('Queued', 'Running')`)) === "0");
  const tenant = await cluster.newTenant("Benchmark", syntheticReadings(2, DAYS));

  // A backtest of two meters is enough for a promotion, which then fits on all.
  const { entries } = await tenant.finish(await tenant.startRun("day", [{ model }]));
  for (let partition = 0; partition < PARTITIONS; partition++) {
    await tenant.upload(syntheticReadings(METERS, DAYS, partition * METERS));
  }
  await idle();
  note("Fitting the champion");
  const { deploymentId } = await tenant.finish(`/refits/${(await tenant.call(`/versions/${entries[0].versionId}/promote`, {})).id}`);

  async function timeForecast() {
    await idle();
    const { id } = await tenant.finish(`/jobs/${(await tenant.call(`/deployments/${deploymentId}/forecasts`, {})).jobId}`);
    return Number(await cluster.query(`SELECT extract(epoch FROM "FinishedAt" - "CreatedAt") FROM "Jobs" WHERE "Id" = '${id}'`));
  }

  // A shared machine's speed drifts, so each round times both ways, one straight after the other.
  const rounds = [];
  while (rounds.length < 3) {
    for (let warming = 0; warming < 2; warming++) {
      await timeForecast(); // A new worker spends its first jobs compiling.
    }
    const two = await timeForecast();
    await cluster.do("stop worker-2");
    const one = await timeForecast();
    await cluster.do("start worker-2");
    rounds.push({ one, two, ratio: one / two });
    note(`Round ${rounds.length}: ${one.toFixed(1)} s on one worker, ${two.toFixed(1)} s on two, ${(one / two).toFixed(2)} times as fast`);
  }
  const { one, two, ratio } = rounds.toSorted((a, b) => a.ratio - b.ratio)[1];

  console.log(`${PARTITIONS * METERS} meters by ${model}, the median round: ${one.toFixed(1)} s on one worker, ${two.toFixed(1)} s on two, ${ratio.toFixed(2)} times as fast.`);
  process.exitCode = ratio >= 1.8 ? 0 : 1;
});
