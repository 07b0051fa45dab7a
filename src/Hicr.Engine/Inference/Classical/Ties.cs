namespace Hicr.Engine.Inference.Classical;

/// <summary>How Cox regression treats events at the same time.</summary>
internal enum Ties
{
    /// <summary>The tied people leave the risk set in equal fractions, one for each event.</summary>
    Efron,

    /// <summary>Every tied event is compared with the whole risk set.</summary>
    Breslow,
}
