namespace VarSel.Kernels;

/// <summary>A loaded library that can compute Gram products.</summary>
internal interface IGramLibrary
{
    /// <summary>Its name and version.</summary>
    string Description { get; }

    IGramProduct CreateProduct(Cpu cpu);
}
