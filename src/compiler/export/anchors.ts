import type { MessageInitShape } from '@bufbuild/protobuf';
import type * as proto from '../../gen/substrait/extensions/extensions_pb.js';

interface Declarations {
  extensionUrns: MessageInitShape<typeof proto.SimpleExtensionURNSchema>[];
  extensions: MessageInitShape<typeof proto.SimpleExtensionDeclarationSchema>[];
}

/** Numbers what a plan declares, from 1 and in order of first use. */
export class Anchors {
  readonly declarations: Declarations = { extensionUrns: [], extensions: [] };
  private readonly urns = new Map<string, number>();
  private readonly names = new Map<string, number>();
  private relations = 0;

  ofFunction(urn: string, name: string): number {
    return this.declare(`function ${urn} ${name}`, (functionAnchor) => ({
      mappingType: {
        case: 'extensionFunction',
        value: { extensionUrnReference: this.ofUrn(urn), functionAnchor, name },
      },
    }));
  }

  ofType(urn: string, name: string): number {
    return this.declare(`type ${urn} ${name}`, (typeAnchor) => ({
      mappingType: { case: 'extensionType', value: { extensionUrnReference: this.ofUrn(urn), typeAnchor, name } },
    }));
  }

  ofNewRelation(): number {
    return ++this.relations;
  }

  private declare(key: string, mapping: (anchor: number) => Declarations['extensions'][number]): number {
    if (!this.names.has(key)) {
      this.names.set(key, this.names.size + 1);
      this.declarations.extensions.push(mapping(this.names.size));
    }
    return this.names.get(key)!;
  }

  private ofUrn(urn: string): number {
    if (!this.urns.has(urn)) {
      this.urns.set(urn, this.urns.size + 1);
      this.declarations.extensionUrns.push({ extensionUrnAnchor: this.urns.size, urn });
    }
    return this.urns.get(urn)!;
  }
}
