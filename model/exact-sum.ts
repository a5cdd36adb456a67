/** A sum of products of whole numbers. Those that are not negative stay in a float for as long as that is exact. */
export class ExactSum {
  private small = 0;
  private large = 0n;

  add(amount: bigint | number, times: number): void {
    const sum = typeof amount === 'number' && amount >= 0 ? this.small + amount * times : Infinity;
    if (sum <= Number.MAX_SAFE_INTEGER) this.small = sum;
    else this.large += BigInt(amount) * BigInt(times);
  }

  total(): bigint {
    return this.large + BigInt(this.small);
  }
}
