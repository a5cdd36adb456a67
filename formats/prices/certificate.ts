// The file of a certificate: its first and last lines, and the stream in between, which the solver fills with its
// proof. docs/certificate-format.md defines the format.
import { messageOf } from '../../model/errors.js';
import type { Instance } from '../../model/instance.js';
import { MAX_CERTIFICATE_SIZES } from '../../model/max-sizes.js';
import { type Pricing, pricesOf } from '../../model/pricing.js';
import { formatRational, type Rational } from '../../model/rational.js';
import { instanceDigest } from '../instance/digest.js';
import { codeOf, explained, type Output, openOutput, writeBytes } from '../io/files.js';

/** Any thread of the process can write to it. */
export interface CertificateTarget {
  readonly path: string;
  readonly descriptor?: number;
  /** Why nothing more can be written. */
  readonly error?: string;
}

/** After a failure it writes no more, and keeps the error, so that the solve can go on to its prices. */
export class CertificateStream {
  error?: string;

  constructor(private readonly target: CertificateTarget) {
    this.error = target.error;
  }

  readonly write = (bytes: Uint8Array): void => {
    const { descriptor, path } = this.target;
    try {
      if (descriptor !== undefined && this.error === undefined) writeBytes(descriptor, bytes);
    } catch (error) {
      this.error = messageOf(explained(error, `cannot write ${path}`));
    }
  };
}

export interface Claim {
  readonly pricing: Pricing;
  readonly profit: Rational;
  readonly upperBound: Rational;
}

/** The path keeps what it held until the certificate is complete. Call `close` in any case. */
export class CertificateFile {
  readonly target: CertificateTarget;
  private readonly output?: Output;

  /** Throws if the path cannot be written, unless the reason is a full disk. */
  constructor(
    path: string,
    private readonly instance: Instance,
  ) {
    try {
      this.output = openOutput(path);
    } catch (error) {
      const fault = explained(error, `cannot write ${path}`);
      if (codeOf(error) !== 'ENOSPC' && codeOf(error) !== 'EDQUOT') throw fault;
      this.target = { path, error: messageOf(fault) };
      return;
    }
    process.once('exit', this.close);
    const { descriptor } = this.output;
    const stream = new CertificateStream({ path, descriptor });
    stream.write(Buffer.from(`pricebench-certificate 1\n${instanceLine(instance)}\n`));
    this.target = { path, descriptor, error: stream.error };
  }

  /** Adds the last lines, and puts the file in place. Returns the error if that fails. */
  finish({ pricing, profit, upperBound }: Claim): string | undefined {
    const { path } = this.target;
    const prices = pricesOf(pricing).map(formatRational);
    const amounts = [profit, upperBound].map(formatRational);
    const numbers = [String(pricing.denominator), ...prices, ...amounts].flatMap((text) =>
      text.split(/[./]/),
    );
    if (numbers.some((digits) => digits.length > MAX_CERTIFICATE_SIZES.digits))
      return `cannot write ${path}: the prices need more than ${MAX_CERTIFICATE_SIZES.digits} digits, which is the limit. Certify independent groups of items one by one`;
    const lines = this.instance.items.map((name, item) => `price ${JSON.stringify(name)} ${prices[item]}\n`);
    const stream = new CertificateStream(this.target);
    stream.write(Buffer.from(`${lines.join('')}profit ${amounts[0]}\nbound ${amounts[1]}\nend\n`));
    try {
      if (stream.error === undefined) this.output?.commit();
      return stream.error;
    } catch (error) {
      return messageOf(explained(error, `cannot write ${path}`));
    }
  }

  readonly close = (): void => {
    process.off('exit', this.close);
    this.output?.close();
  };
}

/** Says what a certificate was written for. It proves nothing, but it helps to explain a rejection. */
export function instanceLine(instance: Instance): string {
  const options = [instance.costs && 'costs', instance.domain.limits && 'limits'].filter(Boolean);
  return ['instance', instanceDigest(instance), ...options].join(' ');
}
