using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ReleaseModels.Numerics;

namespace ReleaseModels.Growth;

/// <summary>
/// Some times, and room for a curve's faults found and left at each. A formula fills it a step at a time: the rows of
/// one step need not wait for one another, as the steps of one row must.
/// </summary>
internal readonly ref struct MeanTable
{
    private readonly ReadOnlySpan<Lanes> logs;
    private readonly double unit;

    /// <param name="times">The times.</param>
    /// <param name="logs">Each ln(time / unit). Empty if they are not known.</param>
    /// <param name="unit">The last time, or one near it, so that the logarithms lose no digits.</param>
    /// <param name="room">Twice as long as the times.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MeanTable(ReadOnlySpan<Lanes> times, ReadOnlySpan<Lanes> logs, double unit, Span<Lanes> room)
    {
        Times = times;
        this.logs = logs;
        this.unit = unit;
        Found = room[..times.Length];
        Left = room.Slice(times.Length, times.Length);
    }

    public ReadOnlySpan<Lanes> Times { get; }

    public Span<Lanes> Found { get; }

    public Span<Lanes> Left { get; }

    /// <summary>Fills a column with bu.</summary>
    [MethodImpl(QuadMath.AtOnce)]
    public void Linear(double b, Span<Lanes> column)
    {
        for (var i = 0; i < column.Length; i++)
        {
            column[i] = b * Times[i];
        }
    }

    /// <summary>Fills a column with a(bu)^c.</summary>
    [MethodImpl(QuadMath.AtOnce)]
    public void Power(double a, double b, double c, Span<Lanes> column)
    {
        var known = logs;
        if (known.IsEmpty)
        {
            Linear(1 / unit, column);
            VectorMath.Log(column);
            known = column;
        }

        var shift = VectorMath.Of(FastMath.Log(b * unit));
        for (var i = 0; i < column.Length; i++)
        {
            column[i] = c * (known[i] + shift);
        }

        VectorMath.Exp(column, a);
    }

    /// <summary>Fills a column with a·ln(1 + bu).</summary>
    public void Logarithmic(double a, double b, Span<Lanes> column)
    {
        Linear(b, column);
        VectorMath.Log1p(column, a);
    }

    /// <summary>For a curve with no total.</summary>
    public void LeaveNoEnd() => MemoryMarshal.Cast<Lanes, double>(Left).Fill(double.PositiveInfinity);
}
