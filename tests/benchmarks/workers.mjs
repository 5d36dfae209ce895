// Times a sharded run on one one-slot worker and on two, and how soon scoring starts and a cancel frees a slot.
//
//   node tests/benchmarks/workers.mjs DIR/loadforecast
import process from "node:process";
import { note, syntheticReadings, until, withCluster } from "./cluster.mjs";

const lstm = (epochs) => ({ model: "lstm", options: { epochs, patience: 0 } });

await withCluster({ LOADFORECAST_Worker__TrainingSlots: "1" }, async (cluster) => {
  await cluster.do("up 2");
  const tenant = await cluster.newTenant("Benchmark", syntheticReadings(128, 60));
  async function timeRun(epochs) {
    const start = performance.now();
    await tenant.finish(await tenant.startRun("next", [lstm(epochs)]));
    return (performance.now() - start) / 1000;
  }

  note("Warming both workers up");
  await timeRun(1);
  note("Two workers");
  const two = await timeRun(12);

  note("Scoring a short entry while a long one trains");
  const endless = await tenant.startRun("next", [{ model: "last-week" }, lstm(1000)]);
  const [wait, training] = (
    await until(() =>
      cluster.query(`
        SELECT extract(epoch FROM s."StartedAt" - j."FinishedAt"),
          (SELECT count(*) FROM "Jobs" WHERE "Kind" = 'Fit' AND "State" = 'Running' AND "StartedAt" < s."StartedAt")
        FROM "RunEntries" e JOIN "Jobs" j ON j."SubjectId" = e."Id" JOIN "Jobs" s ON s."SubjectId" = e."Id"
        WHERE e."Model" = 'last-week' AND j."Kind" = 'Join' AND s."Kind" = 'Score' AND s."State" = 'Succeeded'`),
    )
  ).split("|");

  note("Cancelling it, with another run waiting");
  await until(async () => (await cluster.query(`SELECT count(*) FROM "Jobs" WHERE "Kind" = 'Fit' AND "State" = 'Running'`)) === "2");
  const waiting = await tenant.startRun("next", [{ model: "last-value" }]);
  await until(() => cluster.query(`SELECT 1 FROM "Jobs" j JOIN "RunEntries" e ON e."Id" = j."SubjectId" WHERE "Model" = 'last-value' AND "Kind" = 'Fit'`));
  const cancelled = Date.now() / 1000;
  await tenant.call(`${endless}/cancel`, {});
  await tenant.finish(waiting);
  const freed = (await cluster.query(`SELECT extract(epoch FROM min("StartedAt")) FROM "Jobs" WHERE "Kind" = 'Fit' AND "StartedAt" > to_timestamp(${cancelled})`)) - cancelled;

  note("One worker");
  await cluster.do("stop worker-2");
  const one = await timeRun(12);

  console.log(`128 meters in 16 shards: ${one.toFixed(1)} s on one worker, ${two.toFixed(1)} s on two, ${(one / two).toFixed(2)} times as fast.`);
  console.log(`Scoring started ${Number(wait).toFixed(2)} s after it was ready, with ${training} of 2 training slots full.`);
  console.log(`A slot took new work ${freed.toFixed(2)} s after a cancel.`);
  process.exitCode = one / two >= 1.7 && wait <= 5 && training === "2" && freed <= 5 ? 0 : 1;
});
