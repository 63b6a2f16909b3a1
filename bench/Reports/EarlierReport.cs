using System.Reflection;
using System.Runtime.Loader;

namespace VarSel.Bench;

/// <summary>Each case against itself in an earlier build of these benchmarks, loaded into the same process.</summary>
internal static class EarlierReport
{
    private const int Pairs = 5;
    private const double Target = 1.05;

    /// <param name="checkout">A checkout of the earlier code, whose benchmarks have been built for release.</param>
    public static void Write(string checkout)
    {
        var earlier = new EarlierBuild(checkout);
        var section = new Section(
            "Targets",
            $"Both builds run in one process, each with its own copy of the data. Of {Pairs} pairs of neighbouring " +
            "samples, the one with the median ratio is shown. k = 20 and all cores unless the name says otherwise.",
            Result.Headings);
        IEnumerable<Case> cases =
            from now in Targets.On(Backend.Simd)
            let before = earlier.Find(now.Name)
            where before is not null
            select new Case(now.Name, "the earlier build", Target, now.Threads, () => Pair(now, before));
        foreach (Result result in Result.Measure(cases, Pairs))
        {
            section.Add(result.Cells);
        }

        Report.Write("earlier", $"The library against version {earlier.Version}", "", section);
    }

    private static Workload? Pair(Case now, Func<IDisposable?> prepareEarlier) =>
        now.Prepare() is { } work && prepareEarlier() is { } before
            ? new(work.Subject, Get<Action>(before, nameof(Workload.Subject)), work, before)
            : null;

    private static T Get<T>(object owner, string property) =>
        (T)owner.GetType().GetProperty(property)!.GetValue(owner)!;

    /// <summary>The earlier assemblies. Their types are not ours, so they are reached by name.</summary>
    private sealed class EarlierBuild : AssemblyLoadContext
    {
        private readonly AssemblyDependencyResolver resolver;
        private readonly Dictionary<string, Func<IDisposable?>> cases;

        public EarlierBuild(string checkout)
        {
            string path = Path.GetFullPath(Path.Combine(checkout, "bench/bin/Release/net10.0/VarSel.Bench.dll"));
            resolver = File.Exists(path) ? new(path) : throw new InputException($"{path} has not been built.");
            object simd = TypeOf<Backend>().GetProperty(nameof(Backend.Simd))!.GetValue(null)!;
            cases = ((IEnumerable<object>)Call(typeof(Targets), nameof(Targets.On), simd)).ToDictionary(
                each => Get<string>(each, nameof(Case.Name)),
                each => Get<Func<IDisposable?>>(each, nameof(Case.Prepare)));

            // Release 1.0 has no cases with 200 picks, but it has their parts.
            foreach (SelectionMethod method in (SelectionMethod[])[SelectionMethod.Fsca, SelectionMethod.LazyFsca])
            {
                cases.TryAdd($"{method.ToName()} k=200, {Sample.Spectra()}", () => Select(method, 200));
            }
        }

        public string Version => TypeOf<Selector>().Assembly.GetName().Version!.ToString(3);

        public Func<IDisposable?>? Find(string name) => cases.GetValueOrDefault(name);

        protected override Assembly? Load(AssemblyName assemblyName) =>
            resolver.ResolveAssemblyToPath(assemblyName) is { } path ? LoadFromAssemblyPath(path) : null;

        private IDisposable Select(SelectionMethod method, int count)
        {
            object options = Activator.CreateInstance(TypeOf<SelectionOptions>())!;
            options.GetType().GetProperty(nameof(SelectionOptions.Count))!.SetValue(options, count);
            options.GetType().GetProperty(nameof(SelectionOptions.Method))!
                .SetValue(options, Enum.Parse(TypeOf<SelectionMethod>(), $"{method}"));
            object sample = Call(typeof(Sample), nameof(Sample.Spectra), Type.Missing, Type.Missing);
            object table = sample.GetType().GetMethod(nameof(Sample.Load))!.Invoke(sample, null)!;
            return (IDisposable)Call(typeof(Workloads), nameof(Workloads.Select), table, options);
        }

        private object Call(Type ours, string method, params object[] arguments) =>
            Twin(ours).GetMethod(method)!.Invoke(null, arguments)!;

        private Type TypeOf<T>() => Twin(typeof(T));

        private Type Twin(Type ours) =>
            LoadFromAssemblyName(new(ours.Assembly.GetName().Name!)).GetType(ours.FullName!, throwOnError: true)!;
    }
}
