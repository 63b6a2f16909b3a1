namespace VarSel.Kernels;

/// <summary>Knuth's 64-bit congruential generator, whose high bits are the same good ones on every machine.</summary>
internal static class PseudoRandom
{
    public static ulong Next(ref ulong seed) => seed = (seed * 6364136223846793005) + 1442695040888963407;
}
