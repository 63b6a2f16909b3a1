// A monitoring loop: choose a few channels once, then judge every spectrum and name the cause of each alarm.
using VarSel;
using VarSel.Data;

const int TrainingFrames = 1200;
const int NormalFrames = 600;
const int FramesPerStage = 100;
const int LeakChannel = 400;

// The simulation stands in for a spectrometer.
var spectrometer = Simulation.EmissionSpectra(rows: TrainingFrames + NormalFrames + (4 * FramesPerStage), columns: 512);
int channels = spectrometer.Columns;

// Offline: select and fit, calibrate the limits on further normal frames, and save both.
double[] history = new double[(TrainingFrames + NormalFrames) * channels];
spectrometer.Read(history);
var recorded = new MatrixView(history, TrainingFrames + NormalFrames, channels);
MatrixView training = recorded.SliceRows(0, TrainingFrames), normal = recorded.SliceRows(TrainingFrames, NormalFrames);
Selection selection = Selector.Select(training, new() { Count = 10 });
var fitted = Model.Fit(training, selection.Indices, new() { VariableNames = spectrometer.Names });
string path = Path.Combine(Directory.CreateTempSubdirectory("varsel-example-").FullName, "model.json");
new ProcessMonitor(fitted).Calibrate(normal).Model.Save(path);

// Online: load once. Checking a frame allocates nothing.
var model = Model.Load(path);
Directory.Delete(Path.GetDirectoryName(path)!, recursive: true);
var monitor = new ProcessMonitor(model);
Console.WriteLine($"Measuring {string.Join(", ", model.Indices.Select(index => model.Names[index]))}");
Console.WriteLine($"In training they explain {model.VarianceExplained:F3}% of {channels} channels.");

int pick = model.Indices[0];
Watch("Normal running", frame => { });
Watch($"A new emission line at {model.Names[LeakChannel]}", frame => frame[LeakChannel] += 500);
Watch($"The sensor at {model.Names[pick]} reads zero", frame => frame[pick] = 0);
Watch("That sensor is marked as missing", frame => frame[pick] = double.NaN);

void Watch(string stage, Action<double[]> fault)
{
    double[] frame = new double[channels];
    int[] blamed = new int[channels];
    Verdict verdict = default;
    for (int i = 0; i < FramesPerStage; i++)
    {
        spectrometer.Read(frame);
        fault(frame);
        verdict = monitor.Check(frame);
        if (verdict.Suspect is int suspect)
        {
            blamed[suspect]++;
        }
    }

    int most = blamed.Max();
    Console.WriteLine(
        $"{stage}: alarms in {blamed.Sum()} of {FramesPerStage} frames"
        + (most > 0 ? $", {most} of them naming {model.Names[blamed.IndexOf(most)]}" : "")
        + (verdict.MissingPicks > 0 ? $". The other picks explain {verdict.VarianceExplained:F3}%." : "."));
}
