using System.Runtime.Intrinsics.X86;

namespace BiGreedy.Launcher;

internal enum VectorSet
{
    Narrow,

    /// <summary>With all else of the level x86-64-v3.</summary>
    Avx2,
    Avx512,
}

/// <summary>Asks the processor itself, since in native code IsSupported tells only what that code was built for.</summary>
internal static class Processor
{
    // The leaves of the instruction CPUID, and the bits in their answers.
    private const int Basic = 1;
    private const int Structured = 7;
    private const int Extended = unchecked((int)0x8000_0001);
    private const int FmaMovbeOsxsaveAvxF16c = (1 << 12) | (1 << 22) | (1 << 27) | (1 << 28) | (1 << 29);
    private const int Bmi1Avx2Bmi2 = (1 << 3) | (1 << 5) | (1 << 8);
    private const int Lzcnt = 1 << 5;
    private const int Avx512Foundation = 1 << 16;

    public static VectorSet WidestVectors()
    {
        if (!X86Base.IsSupported || X86Base.CpuId(0, 0).Eax < Structured)
        {
            return VectorSet.Narrow;
        }

        int structured = X86Base.CpuId(Structured, 0).Ebx;
        bool hasAvx2 =
            HasAll(X86Base.CpuId(Basic, 0).Ecx, FmaMovbeOsxsaveAvxF16c)
            && HasAll(structured, Bmi1Avx2Bmi2)
            && HasAll(X86Base.CpuId(Extended, 0).Ecx, Lzcnt);
        return !hasAvx2 ? VectorSet.Narrow
            : HasAll(structured, Avx512Foundation) ? VectorSet.Avx512
            : VectorSet.Avx2;
    }

    private static bool HasAll(int answer, int bits) => (answer & bits) == bits;
}
