// A monitoring loop: choose a few channels once, then estimate every full spectrum from them.
using VarSel;
using VarSel.Data;

const int TrainingFrames = 1200;
const int FramesPerAudit = 100;
const int LeakStarts = 300;

// The simulation stands in for a spectrometer.
var spectrometer = Simulation.EmissionSpectra(rows: TrainingFrames + 500, columns: 512);
int channels = spectrometer.Columns;

// Offline: select, fit and save.
double[] history = new double[TrainingFrames * channels];
spectrometer.Read(history);
var training = new MatrixView(history, TrainingFrames, channels);
Selection selection = Selector.Select(training, new() { Count = 10 });
string path = Path.Combine(Directory.CreateTempSubdirectory("varsel-example-").FullName, "model.json");
Model.Fit(training, selection.Indices, new() { VariableNames = spectrometer.Names }).Save(path);

// Online: load once. Nothing is allocated for a frame.
var model = Model.Load(path);
Directory.Delete(Path.GetDirectoryName(path)!, recursive: true);
Console.WriteLine($"Measuring {string.Join(", ", model.Indices.Select(index => model.Names[index]))}");
Console.WriteLine($"In training they explain {model.VarianceExplained:F3}% of {channels} channels.");

double[] frame = new double[channels], measured = new double[model.Indices.Count], estimate = new double[channels];
var check = new ModelCheck(model);
for (int time = 0; spectrometer.Read(frame) == 1; time++)
{
    // A fault that training never saw: a new emission line.
    frame[400] += time >= LeakStarts ? 500 : 0;

    model.Transform(frame, measured);
    model.Reconstruct(measured, estimate);

    // While full spectra are still to be had, they show whether the process has left its model.
    check.Add(new MatrixView(frame, 1, channels));
    if (check.Rows == FramesPerAudit)
    {
        int worst = Enumerable.Range(0, channels).MaxBy(
            j => check.RootMeanSquareError(j) / model.ResidualStandardDeviations[j]);
        Console.WriteLine(
            $"Frame {time + 1}: {check.VarianceExplained:F3}% explained. Furthest off is {model.Names[worst]}, " +
            $"estimated at {estimate[worst]:F0} and measured at {frame[worst]:F0}.");
        check = new ModelCheck(model);
    }
}
