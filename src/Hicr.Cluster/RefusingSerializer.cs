using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;

namespace Hicr.Cluster;

/// <summary>Stands in for those of Akka's serializers that would build any .NET type which a sender names.</summary>
internal abstract class RefusingSerializer(ExtendedActorSystem system) : Serializer(system)
{
    public override bool IncludeManifest => false;

    public override byte[] ToBinary(object obj) =>
        throw new SerializationException($"{obj.GetType().Name} may not cross the wire.");

    public override object FromBinary(byte[] bytes, Type type) =>
        throw new SerializationException("A pool accepts no message that names its own type.");
}

/// <summary>Replaces Akka's JSON serializer, and takes its identifier.</summary>
internal sealed class NoJson : RefusingSerializer
{
    /// <summary>Akka passes the settings of the serializer that this replaces.</summary>
    public NoJson(ExtendedActorSystem system, Config settings)
        : base(system) => _ = settings;

    public override int Identifier => 1;
}

/// <summary>Replaces the serializer by which a peer could start actors here, and takes its identifier.</summary>
internal sealed class NoRemoteDeployment(ExtendedActorSystem system) : RefusingSerializer(system)
{
    public override int Identifier => 3;
}
