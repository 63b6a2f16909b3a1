namespace VarSel.Kernels;

/// <summary>The CPU back ends: our kernels for everything, or a native library's for the Gram product.</summary>
internal sealed class CpuDevice(Cpu cpu, IGramProduct? library) : Device
{
    private readonly IGramProduct product = library ?? cpu.Matrices;
    private readonly NativeBuffer cells = new();
    private GramResidual? gramForm;
    private WideResidual? wideForm;

    public override void AddGram(MatrixView rows, Centring centring, Matrix gram, bool overwrite) =>
        product.AddGram(rows, centring, gram, overwrite);

    public override Residual LoadTall(MatrixView rows, Centring centring)
    {
        Matrix gram = cells.Matrix(rows.Columns, rows.Columns);
        product.AddGram(rows, centring, gram, overwrite: true);
        return LoadGram(gram);
    }

    public override Residual LoadGram(Matrix gram)
    {
        gramForm ??= new GramResidual(cpu);
        gramForm.Load(gram);
        return gramForm;
    }

    public override Residual LoadWide(MatrixView rows, Centring centring)
    {
        Matrix variables = cells.Matrix(rows.Columns, rows.Rows);
        cpu.CentreTransposed(rows, centring, variables);
        wideForm ??= new WideResidual(cpu, product);
        wideForm.Load(variables);
        return wideForm;
    }

    public override void Dispose()
    {
        library?.Dispose();
        cells.Dispose();
        gramForm?.Dispose();
        wideForm?.Dispose();
    }
}
